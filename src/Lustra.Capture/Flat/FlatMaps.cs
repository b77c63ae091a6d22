using Lustra.Capture.Flat.Solver;
using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Capture.Flat;

/// <summary>The four maps of glTF's metallic-roughness model, in eight bits.</summary>
public sealed class FlatMaps
{
    internal static readonly string[] FileNames = ["basecolor.png", "roughness.png", "metallic.png", "nor_gl.png"];

    private readonly Rgba32[][] levels;

    internal FlatMaps(TexelGrid grid)
    {
        (Width, Height) = (grid.Width, grid.Height);
        levels = Array.ConvertAll(FileNames, _ => new Rgba32[Width * Height]);
        Raster[] rasters = grid.Rasters;
        for (int i = 0; i < Width * Height; i++)
        {
            byte Color(int c) => Srgb.ToByte(Math.Clamp(rasters[c].Values[i] * rasters[c].Values[i], 0, 1));

            Vector3 normal = Vector3.Normalize(
                new(rasters[Texel.SlopeX].Values[i], rasters[Texel.SlopeY].Values[i], 1)
            );
            levels[0][i] = new(Color(0), Color(1), Color(2));
            levels[1][i] = new(new Vector3(rasters[Texel.Roughness].Values[i]));
            levels[2][i] = new(new Vector3(rasters[Texel.Metallic].Values[i]));
            levels[3][i] = new((normal + Vector3.One) / 2);
        }
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>The real width and height of what the maps show, in metres; null if that is not known.</summary>
    public Vector2? Meters { get; internal init; }

    /// <summary>Whether the maps repeat without a seam.</summary>
    internal bool Tiles { get; init; }

    /// <summary>A photograph that a solve did not see, and what that solve made of it.</summary>
    internal Prediction? HeldOut { get; init; }

    /// <summary>Checks that the maps can be saved in the folder, so that a capture can fail early.</summary>
    /// <inheritdoc cref="Save"/>
    public static void CheckWritable(string folder, bool overwrite = false, OutputGuard? guard = null) =>
        Open(folder, overwrite, guard).Check(FileNames);

    /// <summary>
    /// Writes <c>basecolor.png</c> in sRGB, <c>roughness.png</c>, <c>metallic.png</c> and <c>nor_gl.png</c>, whose
    /// green points up. The folder is made if need be, and <c>Material.Load</c> reads it.
    /// </summary>
    /// <param name="folder">Where the maps go.</param>
    /// <param name="overwrite">Whether files that Lustra did not write, or that were edited, may be replaced.</param>
    /// <param name="guard">Knows the job's inputs and its other outputs, none of which is replaced.</param>
    /// <exception cref="LustraException">Such a file is in the way, or the folder cannot be written.</exception>
    public void Save(string folder, bool overwrite = false, OutputGuard? guard = null)
    {
        ReadOnlyMemory<byte> Png(Rgba32[] map)
        {
            using var png = new MemoryStream();
            BitmapWriter.WritePng(png, map, Width, hasAlpha: false);
            return png.ToArray();
        }

        Open(folder, overwrite, guard).Save([.. FileNames.Zip(levels, (name, map) => (name, new[] { Png(map) }))]);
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

        Array.ForEach(
            Directory.Exists(folder)
                ? Array.ConvertAll(FileNames, name => Path.Combine(folder, name))
                : [Path.TrimEndingDirectorySeparator(folder)],
            OutputFile.CheckWritable
        );
        return new(folder, "maps", guard ?? new(), overwrite, OptionName.Of<FlatMaps>(nameof(overwrite)));
    }

    /// <summary>One map as an image viewer would show it, with its bytes taken as sRGB.</summary>
    internal Image Picture(int map) =>
        new(
            Width,
            Height,
            hasAlpha: false,
            Array.ConvertAll(levels[map], level => Rgb.From(level.ToVector4()).Map(Srgb.ToLinear).ToVector4(1))
        )
        {
            IsDisplayReady = true,
        };

    /// <summary>The texels after quantisation to 8 bits, as a reader of the saved files gets them.</summary>
    internal TexelGrid ToGrid()
    {
        Raster Of(int map, Func<Vector4, float> value) =>
            Raster.Of(Width, Height, i => value(levels[map][i].ToVector4()));

        return new([
            .. Enumerable.Range(0, 3).Select(c => Of(0, level => MathF.Sqrt(Srgb.ToLinear(level[c])))),
            Of(2, level => level.X),
            Of(1, level => level.X),
            .. Enumerable.Range(0, 2).Select(c => Of(3, level => (level[c] - 0.5f) / (level.Z - 0.5f))),
        ]);
    }
}
