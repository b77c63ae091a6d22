using Lustra.Reflectance.Finishes;
using Lustra.Reflectance.Models;

namespace Lustra.Capture.Flat.Sets;

/// <summary>
/// The material of a region: two kinds of diffuse light, and a ladder of highlights with next to no tail, whose sum can
/// have any. It is linear in its weights. A flat capture does not see grazing light, so there the highlight rises as
/// Schlick's does.
/// </summary>
internal sealed class LobeSum : Brdf
{
    /// <summary>The terms that take a pixel's colour come first. In a metal the others do too.</summary>
    public const int DiffuseTerms = 2,
        BodyTerms = DiffuseTerms + 2,
        Terms = BodyTerms + Rungs;

    private const int Rungs = 11;

    // The two widest also stand among the body's terms, as the sheen of paper and clay.
    private static readonly BodyLobe[] Ladder =
    [
        .. Enumerable.Range(0, Rungs).Select(i => new BodyLobe(MathF.Pow(1.6f, i + 1 - Rungs), BodyLobe.Steep)),
    ];

    private readonly Rgb[] weights;
    private readonly float[] grazing;

    /// <param name="weights">One for each term.</param>
    public LobeSum(Rgb[] weights)
    {
        this.weights = weights;
        float[] greys = Array.ConvertAll(weights[BodyTerms..], weight => (weight.R + weight.G + weight.B) / 3);
        float total = MathF.Max(greys.Sum(), MetallicRoughness.DielectricF0);
        grazing = [.. new float[BodyTerms], .. greys.Select(grey => grey / total)];
    }

    /// <summary><c>pi f</c> of each term, with no rise at grazing light.</summary>
    public static void Shapes(in BodyAngles angles, Span<Wide> shapes)
    {
        for (int i = 0; i < Rungs; i++)
        {
            shapes[BodyTerms + i] = Ladder[i].Shape(angles, Wide.Zero);
        }

        (shapes[0], shapes[1], shapes[2], shapes[3]) = (Wide.One, angles.Diffuse(3), shapes[^2], shapes[^1]);
    }

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        BodyAngles angles = new(light, view);
        Span<Wide> shapes = stackalloc Wide[Terms];
        Shapes(angles, shapes);
        RgbWide headOn = default;
        Wide edge = default;
        for (int i = 0; i < Terms; i++)
        {
            headOn += new RgbWide(weights[i]) * shapes[i];
            edge += shapes[i] * grazing[i];
        }

        return RgbWide.Lerp(headOn, new(edge), angles.Rise) * (1 / Pi);
    }
}
