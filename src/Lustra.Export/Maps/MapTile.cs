using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Export.Maps;

/// <summary>
/// The common period of several repeating maps, at the resolution of the finest of them.
/// </summary>
internal sealed class MapTile
{
    // Maps that repeat 2 and 3 times share a tile, as do others whose ratio is a fraction with a denominator up to
    // this.
    private const int MaxCopies = 16;

    public MapTile(Texture[] maps, int maxSide)
    {
        (Repeat, HasSeam) = Common([.. maps.Select(map => map.Extent.Repeat)]);
        float width = MathF.Round(maps.Max(map => map.Extent.Width * map.Extent.Repeat) / Repeat),
            height = MathF.Round(maps.Max(map => map.Extent.Height * map.Extent.Repeat) / Repeat);
        (Width, Height) = ((int)MathF.Min(width, maxSide), (int)MathF.Min(height, maxSide));
        IsShrunk = MathF.Max(width, height) > maxSide;
    }

    /// <summary>Gives one or two texels' levels, from 0 to 1, for each lane.</summary>
    public delegate void Painter(in SurfacePoint at, Span<(RgbWide Color, Wide Alpha)> texels);

    public int Width { get; }

    public int Height { get; }

    public float Repeat { get; }

    public bool HasSeam { get; }

    public bool IsShrunk { get; }

    /// <summary>The repeat of the least tile that holds whole copies of maps with these repeats.</summary>
    public static (float Repeat, bool HasSeam) Common(float[] repeats)
    {
        float least = repeats.Min();
        bool Fits(float repeat, int n) => MathF.Abs(MathF.IEEERemainder(repeat / least * n, 1)) < 1e-3f;
        int copies = Enumerable.Range(1, MaxCopies).FirstOrDefault(n => repeats.All(repeat => Fits(repeat, n)));
        return (least / Math.Max(copies, 1), copies == 0);
    }

    /// <summary>The levels of a colour, in sRGB.</summary>
    public static RgbWide Encode(in RgbWide color) =>
        new(Srgb.Encode(color.R), Srgb.Encode(color.G), Srgb.Encode(color.B));

    /// <summary>The levels of a normal.</summary>
    public static RgbWide Encode(in Vector3Wide normal) => new RgbWide(normal.X + 1, normal.Y + 1, normal.Z + 1) * 0.5f;

    /// <summary>The centres of a vector of texels, without any normal map.</summary>
    public SurfacePoint At(Wide column, int row) =>
        new()
        {
            HasUv = true,
            IsFlat = true,
            Uv = new((column + 0.5f) / (Width * Repeat), new((1 - ((row + 0.5f) / Height)) / Repeat)),
        };

    /// <summary>Makes a map of each name. Fine ones can also be written in 16 bits, without alpha.</summary>
    public SurfaceMap[] Paint(string[] names, Painter paint, int threads, CancellationToken token, bool isFine = false)
    {
        byte[] FinePng(int map) =>
            names[map] == SampleMaps.HeightName
                ? BitmapWriter.ToPng(Levels<L16>(names.Length, paint, threads, token)[map], Width)
                : BitmapWriter.ToPng(Levels<Rgb48>(names.Length, paint, threads, token)[map], Width);

        return
        [
            .. Levels<Rgba32>(names.Length, paint, threads, token)
                .Select((texels, map) =>
                    new SurfaceMap(names[map], Width, Repeat, texels) { FinePng = isFine ? () => FinePng(map) : null }
                ),
        ];
    }

    private T[][] Levels<T>(int count, Painter paint, int threads, CancellationToken token)
        where T : unmanaged, IPixel<T>
    {
        T[][] levels = [.. Enumerable.Range(0, count).Select(_ => new T[Width * Height])];
        Workers.For(
            Height,
            threads,
            () => new (RgbWide Color, Wide Alpha)[count],
            (row, texels) =>
            {
                token.ThrowIfCancellationRequested();
                for (int column = 0; column < Width; column += Lanes)
                {
                    paint(At(Counting(column), row), texels);
                    for (int map = 0; map < count; map++)
                    {
                        for (int lane = 0; lane < Math.Min(Lanes, Width - column); lane++)
                        {
                            levels[map][(row * Width) + column + lane]
                                .FromVector4(texels[map].Color[lane].ToVector4(texels[map].Alpha[lane]));
                        }
                    }
                }
            }
        );
        return levels;
    }
}
