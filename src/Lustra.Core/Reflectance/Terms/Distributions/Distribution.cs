namespace Lustra.Reflectance.Terms.Distributions;

/// <summary>A microfacet normal distribution function (NDF), D, with its importance sampling.</summary>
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

    public abstract Vector3Wide SampleHalfVector(in Vector3Wide view, Vector2Wide random, in SurfacePoint at);

    /// <summary>The pdf of <see cref="SampleHalfVector"/>; unless overridden, D times the cosine.</summary>
    public virtual Wide HalfVectorPdf(in Vector3Wide half, in Vector3Wide view, in SurfacePoint at) =>
        Value(half, at) * half.Z;

    /// <summary>
    /// The area of the facets that face a direction, as seen from it: <c>cos (1 + Lambda)</c> in Smith's terms.
    /// </summary>
    public virtual Wide ProjectedArea(in Vector3Wide direction, in SurfacePoint at) =>
        Statistics.ProjectedArea(direction);

    /// <summary>The roughness of the Beckmann distribution that is most like this one, along x and y.</summary>
    public virtual Vector2Wide BeckmannAlpha(in SurfacePoint at) =>
        new(new Wide(Statistics.Alpha.X), new Wide(Statistics.Alpha.Y));

    public Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        view.ReflectedAbout(SampleHalfVector(view, random, at));

    /// <summary>The half vector's pdf times the Jacobian of the reflection, <c>1 / (4 v.h)</c>.</summary>
    public Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Vector3Wide sum = light + view;
        return HalfVectorPdf(sum.Normalized(), view, at) / Max(2 * sum.Length(), Tiny);
    }

    private SlopeStatistics Integrate() => new(this);
}
