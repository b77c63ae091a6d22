using System.Runtime.InteropServices;
using Lustra.Imaging;
using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Export;

/// <summary>One texture of a <see cref="MappedSurface"/>, with 8 bits a channel. It repeats along both axes.</summary>
public sealed class SurfaceMap
{
    private readonly Rgba32[] levels;

    internal SurfaceMap(string name, int width, float repeat, Rgba32[] levels) =>
        (Name, Width, Repeat, this.levels) = (name, width, repeat, levels);

    /// <summary>
    /// What it holds. <c>basecolor</c> is sRGB, and the others are linear: <c>metallic-roughness</c> has the roughness
    /// in green, the metallic in blue and glTF's specular strength in alpha; <c>mask</c> has the shares of the second,
    /// third and fourth layer in red, green and blue; and <c>normal</c> has green pointing up the image.
    /// </summary>
    public string Name { get; }

    /// <summary>The texels in a row.</summary>
    public int Width { get; }

    /// <summary>The rows.</summary>
    public int Height => levels.Length / Width;

    /// <summary>How many copies of it lie in a unit of texture coordinates.</summary>
    public float Repeat { get; }

    /// <summary>Red, green, blue and straight alpha, top row first.</summary>
    public ReadOnlySpan<byte> Texels => MemoryMarshal.AsBytes(levels.AsSpan());

    internal bool HasAlpha => Array.Exists(levels, texel => texel.A < 255);

    internal Rgba32 this[int x, int y] => levels[(y * Width) + x];

    internal ExportFile ToFile()
    {
        using var png = new MemoryStream();
        BitmapWriter.WritePng(png, levels, Width, HasAlpha);
        return new($"{Name}.png", png.ToArray());
    }
}
