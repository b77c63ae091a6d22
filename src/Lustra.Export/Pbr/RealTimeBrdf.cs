using Lustra.Export.Gltf;
using Lustra.Reflectance.Terms.Fresnels;

namespace Lustra.Export.Pbr;

/// <summary>
/// glTF's material with the shortcuts that real-time engines take, as three.js has them. The film is read at the
/// view's angle and does not dim the base; sheen has Neubelt and Pettineo's shadows; light that is lost between facets
/// is put back; and highlights are widened against aliasing.
/// </summary>
internal sealed class RealTimeBrdf(PbrValues values) : PbrBrdf(values)
{
    // How far a normal turns across a pixel, on an object some 128 pixels wide.
    private const float PixelTurn = 1f / 64;

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        PbrValues v = Values;
        Wide cos = CosDifference(light, view),
            metallic = new(v.Metallic),
            widening = PixelTurn * Max(0.9f * Sqrt(view.SinSquared) / Max(view.Z, 0.1f), 1),
            roughness = Min(v.Roughness + widening, 1);
        Rgb f0 = DielectricF0 * v.Specular;
        RgbWide dielectric = SchlickFresnel.Of(new(DielectricF0), cos) * v.Specular,
            fresnel = RgbWide.Lerp(dielectric, SchlickFresnel.Of(new(v.BaseColor), cos), metallic);
        if (v.Film > 0)
        {
            RgbWide film = RgbWide.Lerp(Film.Reflectance(f0, view.Z), Film.Reflectance(v.BaseColor, view.Z), metallic);
            fresnel = RgbWide.Lerp(fresnel, film, new(v.Film));
        }

        RgbWide gain = EngineLobe.MultipleScattering(
            new(Rgb.Lerp(f0, v.BaseColor, v.Metallic)),
            EngineLobe.Ggx.Albedo(view.Z, roughness)
        );
        RgbWide value =
            (fresnel * gain * EngineLobe.Ggx.Value(light, view, GltfStretch.Alpha(roughness, v.Anisotropy)))
            + ((1 - dielectric) * new RgbWide(v.BaseColor * ((1 - v.Metallic) / Pi)));
        if (v.SheenColor.Max > 0)
        {
            Wide shadows = Min(0.25f / (light.Z + view.Z - (light.Z * view.Z)), 1);
            value =
                (value * Sheen.Passed(new(v.SheenColor), light.Z, view.Z))
                + (new RgbWide(v.SheenColor) * (Sheen.Distribution(light, view) * shadows));
        }

        if (v.Coat == 0)
        {
            return value;
        }

        Wide coat = EngineLobe.Ggx.Value(light, view, Min(v.CoatRoughness + widening, 1));
        return UnderClearcoat(value, coat * PlainFresnel(cos) / PlainFresnel(view.Z), view.Z);
    }
}
