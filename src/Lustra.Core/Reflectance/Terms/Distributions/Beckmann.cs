namespace Lustra.Reflectance.Terms.Distributions;

internal class Beckmann(ScalarInput alphaX, ScalarInput alphaY) : StretchedDistribution(alphaX, alphaY)
{
    public static readonly Definition Definition = new(
        "beckmann",
        "Normally distributed slopes",
        "Beckmann and Spizzichino 1963",
        [Common.Alpha, Common.AlphaY],
        From
    )
    {
        Roughness = Common.AlphaMeaning + " It is the root mean square slope, Cook and Torrance's m.",
    };

    private const int NewtonSteps = 6;
    private const float MaxErf = 0.999999f;

    public static Beckmann From(Arguments a) => new(a[Common.Alpha], a[Common.AlphaY]);

    /// <summary>
    /// The projected area of normally distributed slopes, for a direction stretched by their roughness.
    /// </summary>
    public static Wide GaussianArea(in Vector3Wide direction)
    {
        Wide sin = Sqrt(direction.SinSquared),
            steepest = Min(direction.Z / Max(sin, Tiny), 10);
        return AreaUpTo(steepest, Erf(steepest), sin, direction.Z);
    }

    /// <summary>One slope at roughness 1, which is normally distributed with a variance of a half.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide SampleSlope(Wide random) => InverseErf(((2 * random) - 1) * MaxErf);

    protected sealed override Wide UnitValue(Wide sinSquared, Wide cosSquared) =>
        Exp(-sinSquared / Max(cosSquared, Tiny)) / Square(Max(cosSquared, Tiny));

    protected sealed override Wide UnitArea(in Vector3Wide direction) => GaussianArea(direction);

    // The visible slopes' CDF has no closed-form inverse. It is concave and nearly linear in erf(slope), so a few
    // Newton steps invert it (Jakob 2014).
    protected sealed override Vector3Wide SampleUnitVndf(in Vector3Wide view, Vector2Wide random)
    {
        Wide sin = Sqrt(view.SinSquared),
            last = Min(Erf(view.Z / Max(sin, Tiny)), MaxErf),
            target = random.X * GaussianArea(view);
        Wide erf = Lerp(new(-MaxErf), last, Lerp(1 - Sqrt(1 - random.X), random.X, view.Z));
        for (int step = 0; step < NewtonSteps; step++)
        {
            Wide slope = InverseErf(erf);
            erf -= (AreaUpTo(slope, erf, sin, view.Z) - target) / Max(0.5f * (view.Z - (slope * sin)), 1e-4f);
            erf = Max(Min(erf, last), -MaxErf);
        }

        var (sinView, cosView) = view.Azimuth();
        return new Vector3Wide(-InverseErf(erf), SampleSlope(random.Y), Wide.One).TurnedAboutZ(sinView, cosView);
    }

    // The projected area of the facets whose slope toward the view is at most the given one.
    private static Wide AreaUpTo(Wide slope, Wide erf, Wide sin, Wide cos) =>
        0.5f * ((cos * (1 + erf)) + (sin * InverseRootPi * Exp(-slope * slope)));
}
