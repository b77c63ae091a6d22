namespace Lustra.Reflectance.Terms.Distributions;

/// <summary><c>(1 + B (1 - cos))^-C</c>, normalised.</summary>
internal sealed class AbcDistribution(ScalarInput b, ScalarInput c) : Distribution
{
    public const string Meaning =
        "The peak is like an alpha of sqrt(2 / b), so a higher b is smoother; a higher c thins the tail.";

    public static readonly NumberParameter B = new("b", 1000, 1, 1e7, "Sharpness of the peak") { IsLogarithmic = true };
    public static readonly NumberParameter C = new("c", 1.5f, 0, 4, "Power of the tail");

    public static readonly Definition Definition = new("abc", "An inverse power law", "Low et al. 2012", [B, C], From)
    {
        Roughness = Meaning,
    };

    private readonly Wide meanIntegral = ProjectedIntegral(new(b.Mean), new(c.Mean));

    public static AbcDistribution From(Arguments a) => new(a[B], a[C]);

    /// <summary>The curve before it is normalised: 1 at the normal.</summary>
    public Wide Shape(in Vector3Wide half, in SurfacePoint at) =>
        Pow(1 + (b.At(at) * half.SinSquared / (1 + half.Z)), -c.At(at));

    /// <summary>The integral of the shape times the cosine.</summary>
    public Wide ProjectedIntegral(in SurfacePoint at) =>
        b.Varies(at) || c.Varies(at) ? ProjectedIntegral(b.At(at), c.At(at)) : meanIntegral;

    public override Wide Value(in Vector3Wide half, in SurfacePoint at) => Shape(half, at) / ProjectedIntegral(at);

    public override Vector3Wide SampleHalfVector(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Wide sharpness = b.At(at),
            power = c.At(at);
        Wide logEnd = InversePowerLawIntegral(power, random.Y * PowerLawIntegral(power, Log(1 + sharpness)));
        return Directions.FromVersine(Min(ExpMinusOne(logEnd) / sharpness, 1), random.X);
    }

    public override Wide HalfVectorPdf(in Vector3Wide half, in Vector3Wide view, in SurfacePoint at) =>
        Shape(half, at) * b.At(at) / (2 * Pi * PowerLawIntegral(c.At(at), Log(1 + b.At(at))));

    private static Wide ProjectedIntegral(Wide b, Wide c)
    {
        Wide logEnd = Log(1 + b);
        return 2 * Pi * (((1 + b) * PowerLawIntegral(c, logEnd)) - PowerLawIntegral(c - 1, logEnd)) / (b * b);
    }
}
