using Lustra.Reflectance;

namespace Lustra.Rendering.Denoising;

/// <summary>What the denoiser knows of a pixel besides its colour.</summary>
internal struct Guide
{
    private static readonly Vector3 Aside = Directions.FromDegrees(50, 45);

    /// <summary>The surface's colour away from the highlight, and in W how bright the highlight is.</summary>
    public Vector4 Albedo;

    /// <summary>In the world, after any normal map; 0 for the background.</summary>
    public Vector3 Normal;

    /// <summary>
    /// Of the pixel's mean, summed over the channels. Until <see cref="Average"/>, the sum of squares.
    /// </summary>
    public float Variance;

    /// <summary>The channels that the file will hold.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector4 Shown(Vector4 color, bool hasAlpha) => hasAlpha ? color : color.WithElement(3, 0);

    /// <summary>
    /// Two values of f stand in for the albedo. A true one would be noisy or slow, and the filter needs only something
    /// that follows the maps.
    /// </summary>
    public static QuadWide AlbedoOf(Brdf brdf, SurfacePoint at)
    {
        at.IsFlat = true;
        Vector3Wide normal = new(Vector3.UnitZ);
        RgbWide matte = brdf.Evaluate(new(Aside), normal, at) * Pi;
        Wide peak = brdf.Evaluate(normal, normal, at).Mean * Pi;
        return new(matte / Max(matte.Largest, 1), 0.1f * LogOnePlus(Max(peak, 0)));
    }

    [MethodImpl(AggressiveInlining)]
    public void Add(in FilmSample sample, Vector4 shown) =>
        (Albedo, Normal, Variance) = (Albedo + sample.Albedo, Normal + sample.Normal, Variance + shown.LengthSquared());

    /// <summary>A single sample tells no variance, and is taken to be as uncertain as it is bright.</summary>
    public void Average(Vector4 mean, int count)
    {
        (Albedo, Normal) = (Albedo / count, Normal / count);
        Variance = count > 1 ? MathF.Max((Variance / count) - mean.LengthSquared(), 0) / (count - 1) : Variance;
    }
}
