namespace Lustra.Rendering.Denoising;

/// <summary>A pixel's feature buffers for the denoiser: albedo, normal and variance.</summary>
internal struct Guide
{
    private static readonly Vector3 Aside = Directions.FromDegrees(50, 45);

    /// <summary>The surface's colour away from the highlight, and in W how bright the highlight is.</summary>
    public Vector4 Albedo;

    /// <summary>The shading normal in world space, after any normal map; 0 for the background.</summary>
    public Vector3 Normal;

    /// <summary>
    /// The variance of the pixel's mean, summed over the channels. Until <see cref="Average"/> it holds the sum of the
    /// samples' squares.
    /// </summary>
    public float Variance;

    /// <summary>The colour as it will be saved, with alpha zeroed if the image has none.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector4 Shown(Vector4 color, bool hasAlpha) => hasAlpha ? color : color.WithElement(3, 0);

    /// <summary>
    /// A stand-in for the albedo, from f at one off-specular and one specular geometry. The true albedo would be noisy
    /// or slow, and the filter needs only a feature that follows the textures.
    /// </summary>
    public static QuadWide AlbedoOf(Brdf brdf, SurfacePoint at, in RgbWide emitted)
    {
        at.IsFlat = true;
        Vector3Wide normal = new(Vector3.UnitZ);
        RgbWide matte = (brdf.Evaluate(new(Aside), normal, at) * Pi) + emitted;
        Wide peak = brdf.Evaluate(normal, normal, at).Mean * Pi;
        return new(matte / Max(matte.Largest, 1), 0.1f * LogOnePlus(Max(peak, 0)));
    }

    [MethodImpl(AggressiveInlining)]
    public void Add(in FilmSample sample, Vector4 shown) =>
        (Albedo, Normal, Variance) = (Albedo + sample.Albedo, Normal + sample.Normal, Variance + shown.LengthSquared());

    /// <summary>
    /// Turns sums into means. With a single sample, the standard deviation is taken to equal the value.
    /// </summary>
    public void Average(Vector4 mean, int count)
    {
        (Albedo, Normal) = (Albedo / count, Normal / count);
        Variance = count > 1 ? MathF.Max((Variance / count) - mean.LengthSquared(), 0) / (count - 1) : Variance;
    }
}
