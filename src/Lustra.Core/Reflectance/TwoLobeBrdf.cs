using Lustra.Reflectance.Terms.Distributions;

namespace Lustra.Reflectance;

/// <summary>
/// A model whose diffuse and specular parts share terms. It is sampled by a mixture of the cosine and its NDF.
/// </summary>
internal abstract class TwoLobeBrdf(Distribution distribution) : Brdf
{
    public sealed override bool IsIsotropic => distribution.IsIsotropic;

    internal sealed override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Mask isSpecular = Directions.Choose(SpecularProbability(view, at), ref random.Y);
        return Vector3Wide.Select(
            isSpecular,
            distribution.SampleDirection(view, random, at),
            Directions.SampleCosine(random)
        );
    }

    internal sealed override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Lerp(Directions.CosinePdf(light), distribution.DirectionPdf(light, view, at), SpecularProbability(view, at));

    /// <summary>Roughly the albedo of each lobe, which sets how often it is sampled.</summary>
    private protected abstract (Wide Diffuse, Wide Specular) LobeWeights(in Vector3Wide view, in SurfacePoint at);

    // With f0 = 0 the specular weight is 0 at a normal view, though grazing light still reflects, so it has a floor.
    private Wide SpecularProbability(in Vector3Wide view, in SurfacePoint at)
    {
        const float MinSpecular = 0.005f;
        var (diffuse, specular) = LobeWeights(view, at);
        return (specular + MinSpecular) / (specular + MinSpecular + Max(diffuse, 0));
    }
}
