using System.Runtime.InteropServices;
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

    public bool HasAlpha => Array.Exists(levels, texel => texel.A < 255);

    public Rgba32 this[int x, int y] => levels[(y * Width) + x];

    public ExportFile ToFile()
    {
        using var png = new MemoryStream();
        BitmapWriter.WritePng(png, levels, Width, HasAlpha);
        return new($"{Name}.png", png.ToArray());
    }
}
