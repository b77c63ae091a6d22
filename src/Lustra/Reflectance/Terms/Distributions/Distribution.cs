namespace Lustra.Reflectance.Terms.Distributions;

/// <summary>How microfacet normals are spread, and how to draw reflections from them.</summary>
internal abstract class Distribution
{
    public virtual bool IsIsotropic => true;

    /// <summary>D at a unit half vector above the horizon.</summary>
    public abstract Wide Value(in Vector3Wide half, in SurfacePoint at);

    public abstract Vector3Wide DrawHalf(in Vector3Wide view, Vector2Wide random, in SurfacePoint at);

    /// <summary>The density of <see cref="DrawHalf"/>; unless overridden, D times the cosine.</summary>
    public virtual Wide HalfDensity(in Vector3Wide half, in Vector3Wide view, in SurfacePoint at) => Value(half, at) * half.Z;

    public Vector3Wide DrawLight(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) => view.ReflectedAbout(DrawHalf(view, random, at));

    public Wide LightDensity(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Vector3Wide sum = light + view;
        return HalfDensity(sum.Normalized(), view, at) / Max(2 * sum.Length(), Tiny);
    }
}
