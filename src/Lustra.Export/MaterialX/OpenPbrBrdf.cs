using Lustra.Export.Pbr;
using Lustra.Reflectance.Terms.Fresnels;

namespace Lustra.Export.MaterialX;

/// <summary>
/// The OpenPBR surface, layered as MaterialX's reference graph has it, with a specular weight of 1, a smooth diffuse
/// base and a coat that does not darken. The film is glTF's approximation.
/// </summary>
internal sealed class OpenPbrBrdf : PbrBrdf
{
    // Where the specular colour tints a metal the most: at about 82 degrees.
    private const float TintedCos = 1f / 7;

    private readonly float roughness,
        ior;
    private readonly Vector2Wide alpha;

    public OpenPbrBrdf(PbrValues values)
        : base(values)
    {
        // A coat roughens the base, and lowers the step in index at it.
        float spread = MathF.Pow(values.Roughness, 4) + (2 * MathF.Pow(values.CoatRoughness, 4)),
            underCoat = MathF.Max(values.Ior / PbrValues.PlainIor, PbrValues.PlainIor / values.Ior),
            ratio = 1 - MathF.Min(values.Anisotropy, 0.999f);
        roughness = float.Lerp(values.Roughness, MathF.Pow(MathF.Min(spread, 1), 0.25f), values.Coat);
        ior = float.Lerp(values.Ior, underCoat, values.Coat);
        float along = roughness * roughness * MathF.Sqrt(2 / (1 + (ratio * ratio)));
        alpha = new(new(along), new(along * ratio));
    }

    /// <summary>three.js misreads the anisotropy as glTF's, so the fit ignores that reading.</summary>
    public static PbrFormat Format { get; } =
        new(
            values => new OpenPbrBrdf(values with { Specular = 1 }),
            values =>
                values.Anisotropy > 0
                    ? new OpenPbrBrdf(values with { Specular = 1 })
                    : new RealTimeBrdf(
                        values with
                        {
                            Specular = 1,
                            SheenRoughness = MathF.Pow(values.SheenRoughness, 1.5f),
                        }
                    ),
            HasPlainImporters: false
        );

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        PbrValues v = Values;
        Wide cos = CosDifference(light, view),
            lobe = EngineLobe.Ggx.Value(light, view, alpha);
        Rgb f0 = new(GltfFilm.F0(ior, 1));
        RgbWide dielectric = new(DielectricFresnel.Of(new(ior), cos)),
            metal = TintedMetal(cos);
        if (v.Film > 0)
        {
            dielectric = RgbWide.Lerp(dielectric, Film.Reflectance(f0, cos), new(v.Film));
            metal = RgbWide.Lerp(metal, Film.Reflectance(v.BaseColor, cos), new(v.Film));
        }

        var albedo = EngineLobe.Ggx.Albedo(view.Z, new(roughness));
        RgbWide value = RgbWide.Lerp(
            (new RgbWide(v.BaseColor / Pi) * Passed(f0.R, albedo))
                + (
                    dielectric * new RgbWide(v.SpecularColor) * EngineLobe.MultipleScattering(dielectric, albedo) * lobe
                ),
            metal * EngineLobe.MultipleScattering(metal, albedo) * lobe,
            new(v.Metallic)
        );
        if (v.Coat > 0)
        {
            Wide coatRoughness = new(v.CoatRoughness),
                coat =
                    DielectricFresnel.Of(new(PbrValues.PlainIor), cos)
                    * EngineLobe.Ggx.Value(light, view, coatRoughness);
            RgbWide coated =
                (value * Passed(PbrValues.PlainF0, EngineLobe.Ggx.Albedo(view.Z, coatRoughness))) + new RgbWide(coat);
            value = RgbWide.Lerp(value, coated, new(v.Coat));
        }

        if (v.SheenColor.Max == 0)
        {
            return value;
        }

        var fuzz = new Fuzz(v.SheenRoughness);
        Wide caught = fuzz.Albedo(view.Z);
        return (value * (1 - (v.SheenColor.Max * caught)))
            + (new RgbWide(v.SheenColor) * (caught * fuzz.Shape(light, view)));
    }

    // The share of light that a dielectric layer transmits. With matched indices it reflects none, even at grazing.
    private static Wide Passed(float f0, (Wide Scale, Wide Bias) albedo) =>
        1 - (f0 * albedo.Scale) - (MathF.Min(50 * f0, 1) * albedo.Bias);

    // The "F82-tint" model of Kutz, Hasan and Edmondson (2021).
    private RgbWide TintedMetal(Wide cos)
    {
        static Wide Dip(Wide cos) => cos * (1 - cos) * Pow5(1 - cos);

        RgbWide f0 = new(Values.BaseColor),
            lost = SchlickFresnel.Of(f0, new(TintedCos)) * (1 - new RgbWide(Values.SpecularColor));
        return (SchlickFresnel.Of(f0, cos) - (lost * (Dip(cos) / Dip(new(TintedCos))))).NonNegative();
    }
}
