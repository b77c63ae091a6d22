using Lustra.Materials.Maps;

namespace Lustra.Export.Maps;

/// <summary>What a captured sample gives an engine besides its material: its size, heights and occlusion.</summary>
/// <param name="sample">The capture.</param>
/// <param name="statedScale">The user's copies in a unit of texture coordinates, which set the real size aside.</param>
/// <param name="threads">How many threads resample the maps.</param>
internal sealed class SampleMaps(CapturedSample sample, float? statedScale, int threads)
{
    public const string HeightName = "height",
        OcclusionName = "occlusion";

    /// <summary>Null unless the sample is to have its real size.</summary>
    public Vector2? Meters => statedScale is null ? sample.Meters : null;

    public SampleDocument Document => sample.Document;

    /// <summary>From black to white in <see cref="Height"/>, in widths of the sample.</summary>
    public float Depth => sample.RelativeDepth;

    /// <summary>The same in units of u, which are metres if the sample has its real size.</summary>
    public float DepthInUv => Meters is null ? Depth / (sample.Repeat * (statedScale ?? 1)) : Document.Depth;

    /// <summary>Null for a plane. Mid-grey stands for the mesh's own surface.</summary>
    public SurfaceMap? Height => Depth > 0 ? field ??= Read(HeightName, SampleDocument.HeightFile) : null;

    public SurfaceMap? Occlusion => field ??= Read(OcclusionName, SampleDocument.OcclusionFile);

    public SurfaceMap[] Both => [.. new[] { Occlusion, Height }.OfType<SurfaceMap>()];

    /// <summary>A paragraph for a README, which ends with what the target does about the mesh's size.</summary>
    public string Describe(string advice)
    {
        static string Short(float number) => FormattableString.Invariant($"{number:0.###}");

        string size = Meters is { } meters
            ? $"The sample is {Short(1000 * meters.X)} x {Short(1000 * meters.Y)} mm, "
                + $"and its relief is {Short(1000 * Document.Depth)} mm deep."
            : $"The sample is not scaled to a real size. Its relief is {Short(100 * Depth)}% of its width deep.";
        return $"\n{size}\n{advice}\n"
            + (Document.Tiles ? "" : "Its copies meet in seams, unless it is captured with `--tile`.\n");
    }

    private SurfaceMap? Read(string name, string path)
    {
        if (!sample.Files.TryGetValue(path, out InputFile? file))
        {
            return null;
        }

        Image image = ImageFile.Read(file, new() { IsData = true }, AlphaUse.Ignore);
        var levels = new Texture(image, channels: 1, sample.Repeat, pixel => pixel);
        void Paint(in SurfacePoint at, Span<(RgbWide, Wide)> texels) => texels[0] = (levels.At(at), Wide.One);

        var tile = new MapTile([levels], MappedSurface.MaxSide);
        return tile.Paint([name], Paint, threads, default, isFine: name == HeightName)[0];
    }
}
