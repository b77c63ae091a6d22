namespace Lustra.Rendering.Denoising;

/// <summary>
/// An invertible tone curve, logarithmic above a knee, that keeps the hue. The denoiser works under it, because a
/// linear fit through a glint thousands of times brighter than its surroundings would ring.
/// </summary>
internal readonly struct HighlightCurve
{
    // The knee, as a multiple of the typical brightness. Most displayable values lie under it, and stay unbiased.
    private const float Headroom = 8;

    private readonly float knee;

    public HighlightCurve(Image image)
    {
        // The squared mean of square roots over the lit pixels, which glints and a black background barely affect.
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
