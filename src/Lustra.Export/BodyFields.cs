using Lustra.Reflectance.Finishes;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Export;

/// <summary>The fields of shaders/recolor.glsl. web/src/core/finish/bodyFields.ts is the same in TypeScript.</summary>
internal static class BodyFields
{
    public static (string, object)[] Of(BodyModel model)
    {
        BodyLobe[] lobes = [model.Narrow, model.Broad];
        var knots = model.Albedos!.Knots;
        var (from, to) = Split(lobes);
        string Pair(Func<BodyLobe, float> part) => Floats([.. lobes.Select(part)]);
        float InSharp(Func<BodyLobe, float> amount) =>
            lobes.Sum(lobe => amount(lobe) * Math.Clamp((to - MathF.Sqrt(lobe.Alpha)) / (to - from), 0, 1));

        // Over all views, the rise at grazing light adds little.
        static float Gloss(BodyLobe lobe) => lobe.Gloss + (0.01f * lobe.Grazing) + 1e-9f;
        static string Text(Vector4 vector) => Floats(vector.X, vector.Y, vector.Z, vector.W);

        return
        [
            ("COLOR", Text(model.Color.ToVector4(model.Level))),
            ("LIFT", model.Lift),
            ("ALBEDO", Text(model.Albedo.ToVector4(model.BodyAlbedo))),
            ("DIFFUSE", Text(model.Diffuse)),
            ("ALPHAS", Pair(lobe => lobe.Alpha)),
            ("FALLOFFS", Pair(lobe => lobe.Falloff)),
            ("METAL", Pair(lobe => lobe.Body)),
            ("GLOSS", Pair(lobe => lobe.Gloss)),
            ("GRAZING", Pair(lobe => lobe.Grazing)),
            ("CAP", model.Cap),
            ("HUE_VARIANCE", model.HueVariance),
            ("KNOT", knots.Skip(1).Select((_, i) => (float)i).ToArray()),
            ("FIRST_PARTS", Text(knots[0].Parts)),
            ("PARTS_RISE", knots.Zip(knots.Skip(1), (a, b) => Text(b.Parts - a.Parts)).ToArray()),
            ("FIRST_BRIGHTEST", knots[0].Brightest),
            ("BRIGHTEST_RISE", knots.Zip(knots.Skip(1), (a, b) => b.Brightest - a.Brightest).ToArray()),
            ("SPLIT", Floats(from, 1 / (to - from))),
            ("IN_SHARP", Floats(InSharp(lobe => lobe.Body), InSharp(Gloss) / lobes.Sum(Gloss))),
            ("LIFTED_SHARE", LiftedShare(model)),
        ];
    }

    /// <summary>The diffuse share of a dark body that its own look-ups are too faint to carry.</summary>
    public static float LiftedShare(BodyModel model) =>
        model.Level < 0.045f ? Vector4.Sum(model.Diffuse) * model.Lift / (model.Level + model.Lift) : 0;

    // The roughnesses between which look-ups pass from sharp to rough. That is from a gloss to the body under it, or
    // else from a metal's highlight to diffuse light.
    private static (float From, float To) Split(BodyLobe[] lobes)
    {
        IEnumerable<float> Roughnesses(Func<BodyLobe, bool> isOne) =>
            lobes.Where(isOne).Select(lobe => MathF.Sqrt(lobe.Alpha));

        float body = Roughnesses(lobe => lobe.Body > 0.15f).Append(1).Min(),
            gloss = Roughnesses(lobe => lobe.Gloss > 0.004f).Where(it => 1.2f * it < body).Append(0).Max();
        var (sharp, rough) = gloss > 0 ? (gloss, body) : (MathF.Min(body, 0.6f), 1);
        return (MathF.Min(float.Lerp(sharp, rough, 0.3f), 0.6f), MathF.Min(float.Lerp(sharp, rough, 0.7f), 0.85f));
    }
}
