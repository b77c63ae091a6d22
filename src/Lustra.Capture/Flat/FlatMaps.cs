using Lustra.Capture.Flat.Relief;
using Lustra.Capture.Flat.Rigs;
using Lustra.Capture.Flat.Sets;
using Lustra.Capture.Flat.Solver;
using Lustra.Materials.Maps;
using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Capture.Flat;

/// <summary>The maps of glTF's metallic-roughness model, with the heights and the occlusion that follow.</summary>
public sealed class FlatMaps
{
    internal static readonly string[] FileNames =
    [
        .. MeasuredSets.Replaced,
        SampleDocument.NormalsFile,
        SampleDocument.HeightFile,
        SampleDocument.OcclusionFile,
    ];

    private static readonly string[] HeldOutFiles = [SampleDocument.PhotographFile, SampleDocument.PredictionFile],
        InnerFolders = ["held-out", MeasuredSets.Folder];

    // The base colour, the roughness and the metalness.
    private readonly Rgb24[][] levels;
    private readonly Rgb48[] normals;
    private readonly Lazy<ReliefMaps> relief;

    internal FlatMaps(TexelGrid grid)
    {
        (Width, Height) = (grid.Width, grid.Height);
        levels = [.. Enumerable.Range(0, 3).Select(_ => new Rgb24[Width * Height])];
        (normals, relief) = (new Rgb48[Width * Height], new(FindRelief));
        Raster[] rasters = grid.Rasters;
        for (int i = 0; i < Width * Height; i++)
        {
            byte Color(int c) => Srgb.ToByte(Math.Clamp(rasters[c].Values[i] * rasters[c].Values[i], 0, 1));

            Vector3 normal = Vector3.Normalize(
                new(rasters[Texel.SlopeX].Values[i], rasters[Texel.SlopeY].Values[i], 1)
            );
            levels[0][i] = new(Color(0), Color(1), Color(2));
            levels[1][i].FromVector4(new(rasters[Texel.Roughness].Values[i]));
            levels[2][i].FromVector4(new(rasters[Texel.Metallic].Values[i]));
            normals[i].FromVector4(new((normal + Vector3.One) / 2, 1));
        }
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>The real width and height of what the maps show, in metres; null if that is not known.</summary>
    public Vector2? Meters { get; internal init; }

    /// <summary>How much more of the sample a pixel spans downward than across, as tiling may crop unevenly.</summary>
    internal float Stretch { get; init; } = 1;

    /// <summary>Whether the maps repeat without a seam.</summary>
    internal bool Tiles { get; init; }

    /// <summary>A photograph that a solve did not see, and what that solve made of it.</summary>
    internal Prediction? HeldOut { get; init; }

    /// <summary>The scores of any sphere sets, and their files, by their paths from the folder.</summary>
    internal (MeasuredSets Scores, (string Name, byte[] Bytes)[] Files)? Measured { get; init; }

    /// <summary>How many threads find the relief and encode the files; 0 is one a core.</summary>
    internal int Threads { get; init; }

    /// <summary>The first use integrates the normals.</summary>
    internal SampleDocument Document =>
        new(Size, relief.Value.Depth * Size.X, Meters is not null, Tiles)
        {
            HeldOut = HeldOut is { } one
                ? new(one.Name, one.Psnr, one.Light, one.Camera, one.IsPatches) { Intensity = IntensityOf(one) }
                : null,
        };

    private Vector2 Size => Meters ?? new(1, Stretch * Height / Width);

    /// <summary>Checks that the maps can be saved in the folder, so that a capture can fail early.</summary>
    /// <inheritdoc cref="Save"/>
    public static void CheckWritable(string folder, bool overwrite = false, OutputGuard? guard = null) =>
        Open(folder, overwrite, guard)
            .Check([.. FileNames, SampleDocument.FileName, .. HeldOutFiles, .. SetMaterial.FileNames]);

    /// <summary>
    /// Writes <c>basecolor.png</c> in sRGB, <c>roughness.png</c>, <c>metallic.png</c> and <c>ao.png</c>; in 16 bits,
    /// <c>height.png</c> and <c>nor_gl.png</c>, whose green points up; <c>sample.json</c>, with the real size; in
    /// <c>held-out</c>, a photograph with its prediction; and in <c>measured</c>, any sphere sets as a material. The
    /// folder is made if need be, and <c>Material.Load</c> reads it.
    /// </summary>
    /// <param name="folder">Where the maps go.</param>
    /// <param name="overwrite">Whether files that Lustra did not write, or that were edited, may be replaced.</param>
    /// <param name="guard">Knows the job's inputs and its other outputs, none of which is replaced.</param>
    /// <exception cref="LustraException">Such a file is in the way, or the folder cannot be written.</exception>
    public void Save(string folder, bool overwrite = false, OutputGuard? guard = null)
    {
        OutputFolder output = Open(folder, overwrite, guard);
        Image[] pictures = HeldOut is null ? [] : [HeldOut.Photograph, HeldOut.Rendering];
        byte[][] maps = Workers.Map(FileNames.Length, Threads, ToPng);
        string[] digests = Array.ConvertAll(maps[..MeasuredSets.Replaced.Length], MeasuredSets.DigestOf);
        MeasuredSets? sets = Measured is var (scores, _) ? scores with { Digests = digests } : null;
        (string Name, byte[] Bytes)[] files =
        [
            (SampleDocument.FileName, (Document with { Measured = sets }).ToBytes()),
            .. FileNames.Zip(maps),
            .. HeldOutFiles.Zip(pictures.Select(ToPng)),
            .. Measured?.Files ?? [],
        ];
        output.Save([.. files.Select(file => (file.Name, new ReadOnlyMemory<byte>[] { file.Bytes }))]);
    }

    /// <summary>One of <see cref="FileNames"/> as an image viewer shows it, with its levels taken as sRGB.</summary>
    internal Image Picture(int map)
    {
        static Vector4[] Shown<T>(T[] texels)
            where T : unmanaged, IPixel<T> =>
            Array.ConvertAll(texels, texel => Rgb.From(texel.ToVector4()).Map(Srgb.ToLinear).ToVector4(1));

        Vector4[] pixels = map switch
        {
            < 3 => Shown(levels[map]),
            3 => Shown(normals),
            4 => Shown(relief.Value.Heights),
            _ => Shown(relief.Value.Occlusion),
        };
        return new(Width, Height, hasAlpha: false, pixels) { IsDisplayReady = true };
    }

    internal byte[] NormalsPng() => BitmapWriter.ToPng(normals, Width);

    /// <summary>The texels after quantisation, as a reader of the saved files gets them.</summary>
    /// <param name="step">Takes only every so many of them, along each side.</param>
    internal TexelGrid ToGrid(int step = 1)
    {
        int columns = (Width + step - 1) / step;
        Raster Of(Func<int, float> value) =>
            Raster.Of(
                columns,
                (Height + step - 1) / step,
                step == 1 ? value : i => value(step * ((i / columns * Width) + (i % columns)))
            );

        return new([
            .. Enumerable.Range(0, 3).Select(c => Of(i => MathF.Sqrt(Srgb.ToLinear(levels[0][i].ToVector4()[c])))),
            Of(i => levels[2][i].R / 255f),
            Of(i => levels[1][i].R / 255f),
            .. Enumerable.Range(0, 2).Select(c => Of(i => Tilt(i)[c])),
        ]);
    }

    private static OutputFolder Open(string folder, bool overwrite, OutputGuard? guard)
    {
        ArgumentNullException.ThrowIfNull(folder);
        if (File.Exists(folder))
        {
            throw new LustraException(
                Code.Unwritable,
                folder,
                $"it is a file, and the maps need a folder. Choose another path."
            );
        }

        Array.ForEach<string>(
            Directory.Exists(folder)
                ? [.. FileNames.Append(SampleDocument.FileName).Select(name => Path.Combine(folder, name))]
                : [Path.TrimEndingDirectorySeparator(folder)],
            OutputFile.CheckWritable
        );
        if (InnerFolders.Select(name => Path.Combine(folder, name)).FirstOrDefault(File.Exists) is { } path)
        {
            throw new LustraException(Code.Unwritable, path, $"it is a file, where the maps need a folder. Move it.");
        }

        return new(folder, "maps", guard ?? new(), overwrite, OptionName.Of<FlatMaps>(nameof(overwrite)));
    }

    private static byte[] ToPng(Image picture)
    {
        using var png = new MemoryStream();
        BitmapWriter.WritePng(png, picture, new(0, picture.DefaultToneMap));
        return png.ToArray();
    }

    private byte[] ToPng(int map) =>
        map switch
        {
            < 3 => BitmapWriter.ToPng(levels[map], Width),
            3 => NormalsPng(),
            4 => BitmapWriter.ToPng(relief.Value.Heights, Width),
            _ => BitmapWriter.ToPng(relief.Value.Occlusion, Width),
        };

    // The normal's x and y over its z.
    private Vector2 Tilt(int pixel)
    {
        const float Zero = ushort.MaxValue / 2f;
        Rgb48 normal = normals[pixel];
        return new Vector2(normal.R - Zero, normal.G - Zero) / MathF.Max(normal.B - Zero, 1);
    }

    // By the medians, which a highlight does not move.
    private float IntensityOf(Prediction photo)
    {
        if (photo.Light is not { } light)
        {
            return 1;
        }

        static float Median(Image image) => Raster.Of(image, pixel => Rgb.From(pixel).Max).Quantile(0.5f);

        const float Far = 1000;
        PreviewRig rig = new(photo.Camera ?? Far * Vector3.UnitZ, [photo.Camera ?? Far * light]);
        float own = Median(ToGrid(step: (Width + 127) / 128).Render(rig, Threads)[0]);
        return own > 1e-6f ? Median(photo.Rendering) / own : 1;
    }

    private ReliefMaps FindRelief()
    {
        float rowPitch = Size.Y / Height / (Size.X / Width);
        return ReliefMaps.Of(
            HeightField.Integrate(Width, Height, i => Tilt(i) * new Vector2(-1, 1), rowPitch, Tiles, Threads),
            Threads
        );
    }
}
