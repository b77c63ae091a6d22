using Lustra.Reflectance.Terms;

namespace Lustra.Reflectance.Models;

/// <summary>A sheen lobe over a Lambert base, which is dimmed by the sheen's albedo as in glTF.</summary>
internal sealed class Sheen(ColorInput rd, ColorInput color, ScalarInput roughness) : Brdf
{
    // Sheen is brightest near the horizon, where cosine sampling is sparse, so half the samples are uniform.
    private const float UniformShare = 0.5f;

    private static readonly ColorParameter Color = new("rs", 0.5f, "Colour of the fibres");
    private static readonly NumberParameter Roughness = new("roughness", 0.5f, 0.07, 1, "How far the fibres lean");

    public static readonly Definition Definition = new(
        "sheen",
        "The soft rim of cloth, over an optional Lambert base",
        "Conty Estevez and Kulla 2017",
        [Common.NoRd, Color, Roughness],
        a => new Sheen(a[Common.NoRd], a[Color], a[Roughness])
    )
    {
        Roughness = "glTF's sheen roughness: 0.1 lights only the rim, and 1 the whole surface.",
    };

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        var fibres = new CharlieLobe(roughness.At(at));
        RgbWide tint = color.At(at),
            value = tint * fibres.Value(light, view);
        return rd.IsBlack ? value : value + (rd.At(at) * (Max(fibres.Passed(tint, light.Z, view.Z), 0) * (1 / Pi)));
    }

    internal override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Mask isUniform = Directions.Choose(new(UniformShare), ref random.Y);
        return Vector3Wide.Select(
            isUniform,
            Directions.FromVersine(random.Y, random.X),
            Directions.SampleCosine(random)
        );
    }

    internal override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Lerp(Directions.CosinePdf(light), new(0.5f / Pi), new(UniformShare));
}
