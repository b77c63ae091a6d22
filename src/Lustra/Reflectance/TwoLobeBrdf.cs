using Lustra.Reflectance.Terms.Distributions;

namespace Lustra.Reflectance;

/// <summary>A model whose diffuse and specular parts share terms. It is sampled as a mixture of the cosine and its distribution.</summary>
internal abstract class TwoLobeBrdf(Distribution distribution) : Brdf
{
    public sealed override bool IsIsotropic => distribution.IsIsotropic;

    internal sealed override Vector3Wide DrawLight(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Mask isSpecular = Directions.Choose(SpecularChance(view, at), ref random.Y);
        return Vector3Wide.Select(isSpecular, distribution.DrawLight(view, random, at), Directions.SampleCosine(random));
    }

    internal sealed override Wide Density(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Lerp(Directions.CosineDensity(light), distribution.LightDensity(light, view, at), SpecularChance(view, at));

    /// <summary>Roughly how much each part reflects.</summary>
    private protected abstract (Wide Diffuse, Wide Specular) Shares(in Vector3Wide view, in SurfacePoint at);

    // Fresnel terms vanish head-on for a black base, yet still reflect light from the side.
    private Wide SpecularChance(in Vector3Wide view, in SurfacePoint at)
    {
        const float MinSpecular = 0.005f;
        var (diffuse, specular) = Shares(view, at);
        return (specular + MinSpecular) / (specular + MinSpecular + Max(diffuse, 0));
    }
}
