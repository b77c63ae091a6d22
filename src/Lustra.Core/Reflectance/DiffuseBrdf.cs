namespace Lustra.Reflectance;

/// <summary>A lobe broad enough for cosine-weighted sampling.</summary>
internal abstract class DiffuseBrdf : Brdf
{
    internal sealed override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        Directions.SampleCosine(random);

    internal sealed override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Directions.CosinePdf(light);
}
