using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Waves;

namespace Lustra.Reflectance.Models;

/// <summary>
/// The model of He, Torrance, Sillion and Greenberg (1991), for unpolarised light and with the paper's errata. It adds
/// two things to Kirchhoff's theory: Smith's shadowing, and an effective roughness that falls at grazing angles, where
/// only the peaks are lit.
/// </summary>
internal sealed class Htsg(ScalarInput sigma, ScalarInput tau, bool hasMirror)
    : GaussianSurface(sigma, tau, tau, Channels)
{
    // The specular part alone reflects nearly 0.6 at grazing angles, so a brighter base would gain energy.
    public static readonly ColorParameter Rd = Common.Rd with { Default = new(0.4f) };

    // The wavelengths, in micrometres, that the bbm library uses with Ngan's fits.
    private static readonly Band[] Channels =
    [
        new(0.645f, new(1, 0, 0)),
        new(0.526f, new(0, 1, 0)),
        new(0.444f, new(0, 0, 1)),
    ];

    // Ngan's fits make up for an index near 1, or for the missing mirror, with a scale of up to 2e9.
    private static readonly ColorParameter Scale = Common.Scale with { Max = 1e10, IsLogarithmic = true };
    private static readonly TermParameter FresnelTerm = Microfacet.FresnelTerm with { Default = "dielectric" };
    private static readonly FlagParameter NoMirror = new("no-mirror", "Leave out the mirror part, as Ngan's fits do");

    public static new readonly Definition Definition = new(
        "htsg",
        "Wave optics of a random surface: a mirror, a directional diffuse lobe and a uniform diffuse base",
        "He et al. 1991",
        [Rd, Scale, Sigma, Tau, FresnelTerm, NoMirror],
        a =>
            Sum.OverLambert(
                a[Rd],
                new FresnelWeighted(new Htsg(a[Sigma], a[Tau], !a[NoMirror]), a[Scale], a.Term<Fresnel>(FresnelTerm))
            )
    )
    {
        Roughness = Meaning,
    };

    public override bool HasMirror => hasMirror;

    private protected override (Wide Visibility, Wide Variance) Shadowing(
        in Vector3Wide light,
        in Vector3Wide view,
        Vector2Wide alpha,
        Wide deviation
    )
    {
        var (lit, lightK) = Facing(light, alpha);
        var (seen, viewK) = Facing(view, alpha);

        // The lit surface lies about a height of x sigma, where x e^(x^2 / 2) = (Ki + Kr) / sqrt(8 pi).
        Wide xSquared = LambertW(Square(lightK + viewK) / (8 * Pi));
        return (lit * seen, Square(deviation) / (1 + xSquared));
    }

    private protected override Wide MirrorCosSquared(Wide cos, in Band band, in SurfacePoint at) => cos * cos;

    // Smith's (1 - erfc(a) / 2) / (1 + Lambda) over the cosine, and K = tan erfc(a), with a = cot / alpha.
    private static (Wide Visibility, Wide K) Facing(in Vector3Wide direction, in Vector2Wide alpha)
    {
        Wide cos = Max(direction.Z, 1e-6f),
            sin = Sqrt(direction.SinSquared),
            erfc = 1 - Erf(Min(cos / Max(alpha.X * sin, Tiny), 10)),
            area = Beckmann.GaussianArea(StretchedDistribution.Stretch(direction, alpha));
        return ((1 - (0.5f * erfc)) / Max(area, 1e-9f), erfc * sin / cos);
    }

    // The Lambert W function, the y for which y e^y = z, by Newton's method.
    private static Wide LambertW(Wide z)
    {
        z = Max(z, 1e-12f);
        Wide y = LogOnePlus(z);
        for (int step = 0; step < 3; step++)
        {
            y *= (1 + Log(z / y)) / (1 + y);
        }

        return y;
    }
}
