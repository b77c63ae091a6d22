using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance.Models;

internal sealed class AshikhminShirley(ColorInput rd, ColorInput rs, AnisotropicPhong lobe) : TwoLobeBrdf(lobe)
{
    public static readonly Definition Definition = new(
        "ashikhmin-shirley",
        "An anisotropic Phong highlight over a substrate that fades toward grazing angles",
        "Ashikhmin and Shirley 2000",
        [Common.Rd, Common.Rs, AnisotropicPhong.Nu, AnisotropicPhong.Nv],
        a => new AshikhminShirley(a[Common.Rd], a[Common.Rs], AnisotropicPhong.From(a))
    )
    {
        Roughness = Common.ExponentMeaning,
    };

    // The paper's Equation 2 is normalised as its pdf of half vectors is, and not as a microfacet distribution.
    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Vector3Wide sum = light + view;
        Wide cosLight = light.Z,
            cosView = view.Z,
            cosDifference = 0.5f * sum.Length();
        RgbWide f0 = rs.At(at);

        Wide d = lobe.HalfVectorPdf(sum, view, at);
        RgbWide f = SchlickFresnel.Of(f0, cosDifference);
        Wide divisor = Max(4 * SimpleVisibility.AshikhminShirley(cosLight, cosView, cosDifference), Tiny);
        return (f * (d / divisor)) + AshikhminShirleyDiffuse.Of(rd.OfBody(at), f0, cosLight, cosView);
    }

    private protected override (Wide Diffuse, Wide Specular) LobeWeights(in Vector3Wide view, in SurfacePoint at) =>
        (
            Pi * AshikhminShirleyDiffuse.Of(rd.OfBody(at), rs.At(at), new(0.6f), view.Z).Mean,
            SchlickFresnel.Of(rs.At(at), view.Z).Mean
        );
}
