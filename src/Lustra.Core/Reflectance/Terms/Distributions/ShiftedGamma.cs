namespace Lustra.Reflectance.Terms.Distributions;

/// <summary>Facets with <c>x = alpha + tan^2 / alpha</c> spread as <c>exp(-x) / x^p</c>.</summary>
internal sealed class ShiftedGamma(ScalarInput alpha, ScalarInput power) : Distribution
{
    public const string Meaning =
        "The peak is about alpha wide in slope, and the tail ends at about sqrt(alpha); a higher p thins the tail.";

    public static readonly NumberParameter Alpha = new("alpha", 0.05f, 1e-5, 1, "Width of the peak")
    {
        IsLogarithmic = true,
    };
    public static readonly NumberParameter Power = new("p", 0.8f, 0, 2, "Power of the tail");

    public static readonly Definition Definition = new(
        "shifted-gamma",
        "A power-law tail with an exponential end",
        "Bagher et al. 2012",
        [Alpha, Power],
        a => new ShiftedGamma(a[Alpha], a[Power])
    )
    {
        Roughness = Meaning,
    };

    // The gamma distribution's CDF has no closed-form inverse. So the sampler uses a power law up to x = alpha + Knee
    // (the head), and an exponential beyond it (the tail).
    private const float Knee = 0.5f,
        HeadLevel = 0.85f;

    private readonly Wide meanIntegral = Integral(new(alpha.Mean), new(power.Mean));

    public override Wide Value(in Vector3Wide half, in SurfacePoint at)
    {
        Wide a = alpha.At(at),
            p = power.At(at),
            cosSquared = Max(Square(half.Z), 1e-12f),
            shift = half.SinSquared / (cosSquared * a);
        Wide integral = alpha.Varies(at) || power.Varies(at) ? Integral(a, p) : meanIntegral;
        return Exp(-shift - (p * Log(1 + (shift / a)))) / (Pi * a * a * integral * Square(cosSquared));
    }

    public override Vector3Wide SampleHalfVector(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Wide a = alpha.At(at),
            p = power.At(at);
        var (head, tail) = Masses(a, p);
        Mask isHead = Directions.Choose(head / (head + tail), ref random.Y);
        Wide shift = Select(
            isHead,
            a * ExpMinusOne(InversePowerLawIntegral(p, random.Y * head / HeadLevel)),
            Knee - LogOnePlus(-random.Y)
        );
        return Vector3Wide.FromPolar(SafeSqrt(shift * a), Wide.One, 2 * Pi * random.X).Normalized();
    }

    public override Wide HalfVectorPdf(in Vector3Wide half, in Vector3Wide view, in SurfacePoint at)
    {
        Wide a = alpha.At(at),
            p = power.At(at),
            cos = Max(half.Z, 1e-6f),
            shift = half.SinSquared / (cos * cos * a);
        var (head, tail) = Masses(a, p);
        Wide level = Select(shift < Knee, new(HeadLevel), Exp(-shift)) * Pow(1 + (Min(shift, Knee) / a), -p);
        return level / ((head + tail) * Pi * a * a * cos * cos * cos);
    }

    // The unnormalised probabilities of the head and the tail, with x in units of alpha.
    private static (Wide Head, Wide Tail) Masses(Wide a, Wide p)
    {
        Wide logKnee = Log(1 + (Knee / a));
        return (HeadLevel * PowerLawIntegral(p, logKnee), Exp(-Knee - (p * logKnee)) / a);
    }

    // The incomplete gamma function, by quadrature over log x.
    private static Wide Integral(Wide a, Wide p)
    {
        Wide end = Log(1 + (14 / a)),
            sum = default;
        foreach (var (node, weight) in GaussLegendre.Points)
        {
            sum += Exp(((1 - p) * end * node) - (a * ExpMinusOne(end * node))) * weight;
        }

        return end * sum;
    }
}
