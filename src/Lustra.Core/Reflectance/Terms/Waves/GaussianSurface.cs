using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance.Terms.Waves;

/// <summary>
/// Kirchhoff scattering by a perfect reflector whose heights are normally distributed, with a Gaussian autocorrelation.
/// At each wavelength the fraction <c>e^-g</c> is reflected coherently, as a delta lobe, where g is the variance of the
/// phase. The rest is scattered into a lobe that tends to Beckmann's, with <c>alpha = 2 sigma / tau</c>, as g grows.
/// </summary>
internal class GaussianSurface(ScalarInput sigma, ScalarInput tauX, ScalarInput tauY, Band[] bands) : Brdf
{
    public const string Meaning =
        "Under about 0.1, sigma sets how much of the mirror is left. Above it, the lobe is Beckmann's, with an "
            + "alpha of 2 sigma / tau.";

    public static readonly NumberParameter Sigma = new("sigma", 0.1f, 0.001, 20, "Standard deviation of the heights")
    {
        Unit = "micrometres",
        IsLogarithmic = true,
    };
    public static readonly NumberParameter Tau = new("tau", 3, 0.5, 500, "Correlation length of the heights")
    {
        Unit = "micrometres",
        IsLogarithmic = true,
    };

    private static readonly NumberParameter TauY = Tau with
    {
        Name = "tau-y",
        Summary = "Correlation length across the tangent",
        Follows = Tau,
    };

    public static readonly Definition Definition = new(
        "gaussian",
        "Random heights, as on polished or brushed metal: a mirror, and a lobe that is wider for red than for blue",
        "Stam 1999; Beckmann and Spizzichino 1963",
        [Sigma, Tau, TauY],
        a => new SurfaceFactory(spectrum => new GaussianSurface(a[Sigma], a[Tau], a[TauY], spectrum.CoarseBands))
    )
    {
        Roughness = Meaning,
    };

    private readonly Slopes slopes = new(sigma, tauX, tauY);
    private readonly float meanWavenumber = bands.Sum(band => band.Wavenumber * band.Color.Luminance);

    public sealed override bool IsIsotropic => tauX == tauY;

    public override bool HasMirror => true;

    internal sealed override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        var (visibility, variance) = Shadowing(light, view, slopes.Exact(at), sigma.At(at));
        Vector3Wide sum = light + view;
        Wide x = tauX.At(at),
            y = tauY.At(at),
            g = variance * sum.Z * sum.Z,
            w = 0.25f * (Square(x * sum.X) + Square(y * sum.Y));
        RgbWide series = default;
        foreach (Band band in bands)
        {
            float k2 = band.Wavenumber * band.Wavenumber;
            series += new RgbWide(band.Color) * (k2 * KirchhoffSeries.Sum(k2 * g, k2 * w));
        }

        return series * Square(sum.Dot(sum) / Max(sum.Z, 1e-6f)) * (visibility * x * y * (1 / (16 * Pi)));
    }

    internal sealed override RgbWide MirrorReflectance(in Vector3Wide view, in SurfacePoint at)
    {
        if (!HasMirror)
        {
            return default;
        }

        var (visibility, variance) = Shadowing(view, view, slopes.Exact(at), sigma.At(at));
        RgbWide coherent = default;
        foreach (Band band in bands)
        {
            coherent +=
                new RgbWide(band.Color)
                * Exp(-4 * variance * band.Wavenumber * band.Wavenumber * MirrorCosSquared(view.Z, band, at));
        }

        return coherent * (visibility * view.Z * view.Z);
    }

    internal sealed override Wide MirrorProbability(in Vector3Wide view, in SurfacePoint at) =>
        0.95f * MirrorReflectance(view, at).Mean;

    internal sealed override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Mixture mixture = Lobes(view, at);
        Mask isCosine = Directions.Choose(mixture.CosineShare, ref random.X);
        Wide forCosine = random.X;
        Mask isFacets = Directions.Choose(mixture.FacetShare, ref random.X);
        Vector3Wide light = slopes.SampleDirection(view, random, at);
        Mask isTail = Directions.Choose(new(Mixture.TailShare), ref random.X);
        Vector3Wide diffracted = mixture.Gaussian(isTail).Sample(view, random);
        return Vector3Wide.Select(
            isCosine,
            Directions.SampleCosine(new(forCosine, random.Y)),
            Vector3Wide.Select(isFacets, light, diffracted)
        );
    }

    internal sealed override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Mixture mixture = Lobes(view, at);
        Wide diffracted = Lerp(
            mixture.Gaussian(Mask.Zero).Pdf(light, view),
            mixture.Gaussian(Mask.AllBitsSet).Pdf(light, view),
            new(Mixture.TailShare)
        );
        return Lerp(
            Lerp(diffracted, slopes.DirectionPdf(light, view, at), mixture.FacetShare),
            Directions.CosinePdf(light),
            mixture.CosineShare
        );
    }

    /// <summary>
    /// The visibility term, and the variance of the heights that are both lit and seen. The default is Sancer's
    /// shadowing, with the variance of all heights.
    /// </summary>
    private protected virtual (Wide Visibility, Wide Variance) Shadowing(
        in Vector3Wide light,
        in Vector3Wide view,
        Vector2Wide alpha,
        Wide deviation
    )
    {
        Wide Area(in Vector3Wide direction) => Beckmann.GaussianArea(StretchedDistribution.Stretch(direction, alpha));
        return (Smith.Of(light.Z, view.Z, Area(light), Area(view), isCorrelated: true), Square(deviation));
    }

    /// <summary>
    /// The squared cosine in the delta lobe's g. Once the scattered lobe reaches the horizon, Kirchhoff's theory
    /// scatters more light than it removes from the delta lobe. Clamping the cosine at that angle conserves energy.
    /// </summary>
    private protected virtual Wide MirrorCosSquared(Wide cos, in Band band, in SurfacePoint at) =>
        Max(cos * cos, Min(2 / (band.Wavenumber * Min(tauX.At(at), tauY.At(at))), 1));

    private Mixture Lobes(in Vector3Wide view, in SurfacePoint at) =>
        new(
            Square(2 * meanWavenumber * view.Z * sigma.At(at)),
            new(1 / (meanWavenumber * tauX.At(at)), 1 / (meanWavenumber * tauY.At(at)))
        );

    /// <summary>
    /// The sampling mixture. Term m of Kirchhoff's series is a Gaussian of variance <c>2 m / (k tau)^2</c>, and the
    /// largest terms have m near 1 + g. So it mixes two such Gaussians, a core and a tail, with the Beckmann lobe of
    /// the rough limit. Cosine sampling takes over as they grow wider than the hemisphere.
    /// </summary>
    private readonly struct Mixture(Wide g, Vector2Wide unitWidth)
    {
        public const float TailShare = 0.35f;

        public Wide FacetShare => 0.05f + (0.85f * g / (g + 3));

        public Wide CosineShare => 1 - (0.98f / (1 + (4 * (1 + g) * unitWidth.X * unitWidth.Y)));

        public DirectionCosineGaussian Gaussian(Mask isTail)
        {
            Wide scale = Sqrt(Select(isTail, 5 + (4 * g), 2 + g));
            return new(Wide.Zero, scale * unitWidth.X, scale * unitWidth.Y);
        }
    }

    private sealed class Slopes(ScalarInput sigma, ScalarInput tauX, ScalarInput tauY) : Beckmann(default, default)
    {
        /// <summary>The roughness of the Beckmann lobe that the surface tends to.</summary>
        public Vector2Wide Exact(in SurfacePoint at) =>
            new(2 * sigma.At(at) / tauX.At(at), 2 * sigma.At(at) / tauY.At(at));

        // Clamped to the range in which the sampler is accurate in single precision.
        protected override Vector2Wide OwnAlpha(in SurfacePoint at)
        {
            Vector2Wide alpha = Exact(at);
            return new(Clamp(alpha.X, 5e-4f, 100), Clamp(alpha.Y, 5e-4f, 100));
        }
    }
}
