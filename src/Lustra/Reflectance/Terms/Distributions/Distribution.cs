using Lustra.Reflectance.Parameters;

namespace Lustra.Reflectance.Terms.Distributions;

/// <summary>How microfacet normals are spread, and how to draw reflections from them.</summary>
internal abstract class Distribution
{
    public static readonly Catalog Catalog = new("distribution", "type", () =>
        [
            AnisotropicPhong.BlinnPhongDefinition,
            Gaussian.Definition,
            Beckmann.Definition,
            WardDistribution.Definition,
            AnisotropicPhong.Definition,
            Ggx.Definition,
            ShiftedGamma.Definition,
            AbcDistribution.Definition,
            DistributionSum.Definition,
            PaintedDistribution.Definition,
        ]
    );

    private SlopeStatistics? statistics;

    public virtual bool IsIsotropic => true;

    /// <summary>Numerical integrals over the distribution, made on first use and at the means of any maps.</summary>
    public SlopeStatistics Statistics => statistics ?? LazyInitializer.EnsureInitialized(ref statistics, Integrate);

    /// <summary>D at a unit half vector above the horizon. D times the cosine integrates to 1.</summary>
    public abstract Wide Value(in Vector3Wide half, in SurfacePoint at);

    public abstract Vector3Wide DrawHalf(in Vector3Wide view, Vector2Wide random, in SurfacePoint at);

    /// <summary>The density of <see cref="DrawHalf"/>; unless overridden, D times the cosine.</summary>
    public virtual Wide HalfDensity(in Vector3Wide half, in Vector3Wide view, in SurfacePoint at) => Value(half, at) * half.Z;

    /// <summary>The area of the facets that face a direction, as seen from it: <c>cos (1 + Lambda)</c> in Smith's terms.</summary>
    public virtual Wide ProjectedArea(in Vector3Wide direction, in SurfacePoint at) => Statistics.ProjectedArea(direction);

    /// <summary>The roughness of the Beckmann distribution that is most like this one, along x and y.</summary>
    public virtual Vector2Wide BeckmannAlpha(in SurfacePoint at) => new(new(Statistics.Alpha.X), new(Statistics.Alpha.Y));

    public Vector3Wide DrawLight(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        view.ReflectedAbout(DrawHalf(view, random, at));

    public Wide LightDensity(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Vector3Wide sum = light + view;
        return HalfDensity(sum.Normalized(), view, at) / Max(2 * sum.Length(), Tiny);
    }

    private SlopeStatistics Integrate() => new(this);
}
