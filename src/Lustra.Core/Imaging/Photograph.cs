using Lustra.Imaging.Color;

namespace Lustra.Imaging;

/// <summary>A camera's file, read a row at a time so that it is never held as floats unless it is stored so.</summary>
internal sealed class Photograph : IDisposable
{
    // Noise and JPEG's ringing leave some clipped pixels just under the maximum.
    private const int ClippedLevel = 65535 * 98 / 100;

    private readonly StoredImage stored;
    private readonly ColorSpace space;

    /// <summary>Unless the file or the user says otherwise, 8 bits are sRGB and more are linear.</summary>
    public Photograph(InputFile file, bool? isLinear)
    {
        stored = ImageFile.Open(file, new());
        ColorSpace usual = stored.IsFloat || stored.IsDeep ? ColorSpace.Linear : ColorSpace.Srgb;
        space =
            isLinear is null || stored.IsFloat ? stored.SpaceOr(usual)
            : isLinear == false ? ColorSpace.Srgb
            : ColorSpace.Linear;
        Encoding =
            space == stored.Color?.Space ? "as their files state"
            : stored.IsFloat ? "as linear"
            : $"as {(space == ColorSpace.Srgb ? "sRGB" : "linear")}"
                + (isLinear is null ? ", as they have no profile" : "");
    }

    public int Width => stored.Width;

    public int Height => stored.Height;

    public CameraSettings Settings => stored.Settings;

    /// <summary>How the values are decoded, in words for a message.</summary>
    public string Encoding { get; }

    public IReadOnlyList<LustraWarning> Warnings => stored.Warnings;

    /// <summary>The value from which a channel counts as clipped.</summary>
    public float White => stored.IsFloat ? float.PositiveInfinity : space.Levels.Min(table => table[ClippedLevel]);

    /// <summary>
    /// Reads linear Rec. 709, with the largest of the file's own channels in W, since clipping shows before the colour
    /// matrix.
    /// </summary>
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
