using Lustra.Reflectance.Terms.Distributions;

namespace Lustra.Reflectance.Terms.Visibilities;

/// <summary>
/// Smith's masking-shadowing function G2, separable or height-correlated (Heitz 2014). The variants differ in how they
/// find the projected area <c>A = cos (1 + Lambda)</c>.
/// </summary>
internal sealed class Smith(Smith.Area area, bool isCorrelated) : Visibility
{
    public static readonly Definition[] Definitions =
    [
        Define(
            "schlick",
            "Smith's, approximated as c / (c (1 - k) + k) with k = alpha sqrt(2 / pi)",
            "Schlick 1994",
            d => new Smith((in c, in at) => SchlickArea(d, c, at), false)
        ),
        Define("smith", "A random surface, with shadowing independent of masking", "Smith 1967", d => new Smith(
            d.ProjectedArea,
            false
        )),
        Define(
            "smith-correlated",
            "A random surface whose low points are both shadowed and masked",
            "Smith 1967; Heitz 2014",
            Correlated
        ),
        Define(
            "sancer",
            "The correlated form for normally distributed slopes, whatever the distribution",
            "Sancer 1969",
            d => new Smith((in c, in at) => SancerArea(d, c, at), true)
        ),
        Define(
            "integrated",
            "Integrated numerically from the distribution, so that any one conserves energy",
            "Ashikhmin et al. 2000",
            d => new Smith((in c, in _) => d.Statistics.ProjectedArea(c), false)
        ),
    ];

    public delegate Wide Area(in Vector3Wide direction, in SurfacePoint at);

    public static Smith Correlated(Distribution distribution) => new(distribution.ProjectedArea, isCorrelated: true);

    public override Wide Value(in Vector3Wide light, in Vector3Wide view, in Vector3Wide half, in SurfacePoint at) =>
        Of(light.Z, view.Z, area(light, at), area(view, at), isCorrelated);

    [MethodImpl(AggressiveInlining)]
    public static Wide Of(Wide cosLight, Wide cosView, Wide areaLight, Wide areaView, bool isCorrelated)
    {
        // cos(l) cos(v) / G2, with G2 = 1 / (1 + Lambda(l) + Lambda(v)) if correlated, and G1(l) G1(v) if not.
        Wide divisor = isCorrelated
            ? (areaLight * cosView) + (areaView * cosLight) - (cosLight * cosView)
            : areaLight * areaView;
        return 1 / Max(divisor, Tiny);
    }

    private static Wide SchlickArea(Distribution distribution, in Vector3Wide direction, in SurfacePoint at)
    {
        var (sin, cos) = direction.Azimuth();
        Vector2Wide alpha = distribution.BeckmannAlpha(at);
        return Lerp(direction.Z, Wide.One, Min(Sqrt((Square(alpha.X * cos) + Square(alpha.Y * sin)) * (2 / Pi)), 1));
    }

    private static Wide SancerArea(Distribution distribution, in Vector3Wide direction, in SurfacePoint at) =>
        Beckmann.GaussianArea(StretchedDistribution.Stretch(direction, distribution.BeckmannAlpha(at)));
}
