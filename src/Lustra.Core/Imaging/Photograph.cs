using Lustra.Files;
using Lustra.Imaging.Color;

namespace Lustra.Imaging;

/// <summary>How the levels of a photograph stand for light, whatever its file says.</summary>
public enum PhotoEncoding
{
    /// <summary>Through the sRGB curve.</summary>
    Srgb,

    /// <summary>In proportion.</summary>
    Linear,
}

/// <summary>A camera's file, read a row at a time so that it is never held as floats unless it is stored so.</summary>
internal sealed class Photograph : IDisposable
{
    // Noise and JPEG's ripples keep some clipped pixels just under the top.
    private const int ClippedLevel = 65535 * 98 / 100;

    private readonly StoredImage stored;
    private readonly ColorSpace space;

    /// <summary>Unless the file or the user says otherwise, 8 bits are sRGB and more are linear.</summary>
    public Photograph(InputFile file, PhotoEncoding? encoding)
    {
        stored = ImageFile.Open(file, new());
        ColorSpace usual = stored.IsFloat || stored.IsDeep ? ColorSpace.Linear : ColorSpace.Srgb;
        space =
            encoding is null || stored.IsFloat ? stored.SpaceOr(usual)
            : encoding == PhotoEncoding.Srgb ? ColorSpace.Srgb
            : ColorSpace.Linear;
        Encoding =
            space == stored.Color?.Space ? "as their files state"
            : stored.IsFloat ? "as linear"
            : $"as {(space == ColorSpace.Srgb ? "sRGB" : "linear")}"
                + (encoding is null ? ", as they have no profile" : "");
    }

    public int Width => stored.Width;

    public int Height => stored.Height;

    public CameraSettings Settings => stored.Settings;

    /// <summary>How the levels are taken, in words.</summary>
    public string Encoding { get; }

    public IReadOnlyList<LustraWarning> Warnings => stored.Warnings;

    /// <summary>The value from which a channel counts as clipped.</summary>
    public float White => stored.IsFloat ? float.PositiveInfinity : space.Levels.Min(table => table[ClippedLevel]);

    /// <summary>W is the largest of the file's own channels, as clipping shows there and not in Rec. 709.</summary>
    public void ReadRow(int y, int left, Span<Vector4> row)
    {
        stored.ReadRow(y, left, row, space);
        foreach (ref Vector4 pixel in row)
        {
            pixel = Vector4.MinNative(Vector4.MaxNumber(pixel, Vector4.Zero), new(1e12f));
            pixel = pixel with { W = Rgb.From(pixel).Max };
        }

        space.ApplyMatrix(row);
        foreach (ref Vector4 pixel in space.Matrix.IsIdentity ? [] : row)
        {
            pixel = Vector4.MaxNative(pixel, Vector4.Zero);
        }
    }

    public void Dispose() => stored.Dispose();
}
