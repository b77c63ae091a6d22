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

        return new(stored.Width, levels);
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
}
