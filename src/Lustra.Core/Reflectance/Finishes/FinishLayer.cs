namespace Lustra.Reflectance.Finishes;

/// <summary>One step of a finish. It is sampled by a mixture of its source's sampler and one of its own.</summary>
/// <param name="source">The material under it, which has no perfect mirror.</param>
internal abstract class FinishLayer(Brdf source) : WrappedBrdf(source)
{
    /// <summary>The source's readings do not describe the changed material.</summary>
    internal sealed override Reading[] Readings => [];

    internal sealed override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Mask isOwn = Directions.Choose(OwnShare(view, at), ref random.Y);
        return Vector3Wide.Select(isOwn, SampleOwn(view, random, at), base.SampleDirection(view, random, at));
    }

    internal sealed override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Lerp(base.DirectionPdf(light, view, at), OwnPdf(light, view, at), OwnShare(view, at));

    /// <summary>How often its own sampler is used.</summary>
    private protected abstract Wide OwnShare(in Vector3Wide view, in SurfacePoint at);

    private protected virtual Vector3Wide SampleOwn(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        Directions.SampleCosine(random);

    private protected virtual Wide OwnPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Directions.CosinePdf(light);
}
