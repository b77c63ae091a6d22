using System.Runtime.InteropServices;
using Lustra.Products;
using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Export;

/// <summary>One of <see cref="MappedSurface.Maps"/>.</summary>
internal sealed class SurfaceMap(string name, int width, float repeat, Rgba32[] levels)
{
    public string Name => name;

    public int Width => width;

    public int Height => levels.Length / Width;

    public float Repeat => repeat;

    public ReadOnlySpan<byte> Texels => MemoryMarshal.AsBytes(levels.AsSpan());

    public bool HasAlpha => Image.HasAlpha;

    /// <summary>Encodes it in 16 bits; null if its source has no more than 8.</summary>
    public Func<byte[]>? FinePng { get; init; }

    private Texels Image => new(width, levels);

    public Rgba32 this[int x, int y] => levels[(y * Width) + x];

    public ExportFile ToFile() => new($"{Name}.png", Image.ToPng());

    /// <summary>For a target that reads 16 bits.</summary>
    public ExportFile ToFineFile() => FinePng is null ? ToFile() : new($"{Name}.png", FinePng());

    /// <summary>Of an sRGB map, linear.</summary>
    public Rgb MeanColor() =>
        new Rgb(levels.Average(t => Linear(t.R)), levels.Average(t => Linear(t.G)), levels.Average(t => Linear(t.B)));

    /// <summary>So many copies of it in one image, from the bottom left.</summary>
    public Texels Tiled(Vector2 copies)
    {
        static int Side(float texels) => (int)Math.Clamp(texels, 1, MappedSurface.MaxSide);
        var (across, down) = (Side(Width * copies.X), Side(Height * copies.Y));
        Rgba32 At(int i) =>
            this[
                (int)((i % across + 0.5) / across * copies.X * Width % Width),
                Height - 1 - (int)((down - 0.5 - (i / across)) / down * copies.Y * Height % Height)
            ];
        return new(across, [.. Enumerable.Range(0, across * down).Select(At)]);
    }

    private static float Linear(byte level) => Srgb.ToLinear(level / 255f);
}
