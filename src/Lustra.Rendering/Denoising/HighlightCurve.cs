using Lustra.Imaging;

namespace Lustra.Rendering.Denoising;

/// <summary>
/// Makes brightness logarithmic above a knee, and keeps the hue. A glint of the sun is thousands of times its
/// surroundings, and a linear fit through it would ring.
/// </summary>
internal readonly struct HighlightCurve
{
    // The knee over the picture's typical brightness. Most of what a screen shows lies under it, and so gets no bias.
    private const float Headroom = 8;

    private readonly float knee;

    public HighlightCurve(Image image)
    {
        // The mean root, squared, which neither glints nor a black background move much.
        double sum = 0,
            lit = 0;
        foreach (Vector4 pixel in image.Data)
        {
            float peak = Peak(pixel);
            (sum, lit) = peak > 0 ? (sum + MathF.Sqrt(peak), lit + 1) : (sum, lit);
        }

        Typical = lit > 0 ? (float)(sum * sum / (lit * lit)) : 1;
        knee = Headroom * Typical;
    }

    /// <summary>The picture's usual brightness.</summary>
    public float Typical { get; }

    /// <summary>The factor by which <see cref="Compress"/> scales a colour.</summary>
    public float Scale(Vector4 color) =>
        Peak(color) is var peak && peak > knee ? knee * (1 + MathF.Log(peak / knee)) / peak : 1;

    public Vector4 Compress(Vector4 color) => new(color.AsVector3() * Scale(color), color.W);

    public Vector4 Expand(Vector4 color) =>
        Peak(color) is var peak && peak > knee
            ? new(color.AsVector3() * (knee * MathF.Exp((peak / knee) - 1) / peak), color.W)
            : color;

    private static float Peak(Vector4 color) => float.MaxNative(color.X, float.MaxNative(color.Y, color.Z));
}
