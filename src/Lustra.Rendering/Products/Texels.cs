using Lustra.Imaging.Color;
using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Products;

/// <summary>A model's image in 8 bits a channel, top row first. As glTF says, its metadata is ignored.</summary>
internal sealed class Texels(int width, Rgba32[] levels)
{
    public int Width => width;

    public int Height => levels.Length / width;

    public Rgba32[] Levels => levels;

    public bool HasAlpha => Array.Exists(levels, texel => texel.A < 255);

    public Rgba32 this[int x, int y] => levels[(y * width) + x];

    public static Texels Decode(InputFile file)
    {
        using StoredImage stored = ImageFile.Open(file, new());
        stored.Orientation = 1;
        var levels = new Rgba32[stored.Width * stored.Height];
        var row = new Vector4[stored.Width];
        for (int y = 0, next = 0; y < stored.Height; y++)
        {
            stored.ReadRow(y, 0, row, ColorSpace.Linear, dividesByAlpha: stored.Alpha == AlphaKind.Premultiplied);
            foreach (Vector4 texel in row)
            {
                levels[next++] = new(stored.Alpha == AlphaKind.Unrelated ? texel with { W = 1 } : texel);
            }
        }

        Texels texels = new(stored.Width, levels);
        if (stored.ChromaBlock != (1, 1))
        {
            texels.SmoothChroma(stored.ChromaBlock.Across, stored.ChromaBlock.Down);
        }

        return texels;
    }

    /// <summary>Joins two images, at the finer size of each side.</summary>
    public static Texels Join(Texels first, Texels second, Func<Rgba32, Rgba32, Rgba32> join)
    {
        var (width, height) = (Math.Max(first.Width, second.Width), Math.Max(first.Height, second.Height));
        if (Image.SizeProblem(width, height) is { } problem)
        {
            throw new LustraException(Code.TooLarge, $"Two maps cannot be joined: {problem}.");
        }

        Rgba32 At(Texels image, int i) =>
            image[(int)((long)(i % width) * image.Width / width), (int)((long)(i / width) * image.Height / height)];
        return new(width, [.. Enumerable.Range(0, width * height).Select(i => join(At(first, i), At(second, i)))]);
    }

    public Texels Map(Converter<Rgba32, Rgba32> convert) => new(width, Array.ConvertAll(levels, convert));

    public byte[] ToPng()
    {
        using var png = new MemoryStream();
        BitmapWriter.WritePng(png, levels, width, HasAlpha);
        return png.ToArray();
    }

    // Browsers interpolate a JPEG's chroma, where ImageSharp repeats it. In a normal map the blocks would be facets.
    private void SmoothChroma(int across, int down)
    {
        var (columns, rows) = ((width + across - 1) / across, (Height + down - 1) / down);
        var chroma = new Vector3[columns * rows];
        for (int i = 0; i < chroma.Length; i++)
        {
            Vector3 color = this[i % columns * across, i / columns * down].ToVector4().AsVector3();
            chroma[i] = color - new Vector3(Vector3.Dot(color, new(0.299f, 0.587f, 0.114f)));
        }

        var grid = new Grid<Vector3>(chroma, columns, rows);
        for (int i = 0; i < levels.Length; i++)
        {
            var (y, x) = Math.DivRem(i, width);
            Vector3 smooth = grid.Sample(new Vector2((x + 0.5f) / across, (y + 0.5f) / down)).AsVector3();
            levels[i] = new(levels[i].ToVector4().AsVector3() + smooth - chroma[(y / down * columns) + (x / across)]);
        }
    }
}
