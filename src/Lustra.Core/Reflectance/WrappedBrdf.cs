namespace Lustra.Reflectance;

/// <summary>A decorator: it forwards every call to another BRDF, and a subclass overrides what it changes.</summary>
internal abstract class WrappedBrdf(Brdf source) : Brdf
{
    public override bool IsIsotropic => source.IsIsotropic;

    public override bool HasMirror => source.HasMirror;

    internal override bool IsMeasured => source.IsMeasured;

    internal override bool HasNormalMap => source.HasNormalMap;

    /// <summary>The source's, unless the binder gives the wrapper its own.</summary>
    internal override Imaging.Texture[] Maps
    {
        get => field ?? source.Maps;
        set;
    }

    internal override Reading[] Readings => source.Readings;

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        source.Eval(light, view, Place(at));

    internal override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        source.SampleDirection(view, random, Place(at));

    internal override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        source.DirectionPdf(light, view, Place(at));

    internal override RgbWide MirrorReflectance(in Vector3Wide view, in SurfacePoint at) =>
        source.MirrorReflectance(view, Place(at));

    internal override Wide MirrorProbability(in Vector3Wide view, in SurfacePoint at) =>
        source.MirrorProbability(view, Place(at));

    internal override Vector3Wide MappedNormal(in SurfacePoint at) => source.MappedNormal(Place(at));

    internal override Mask HasData(in Vector3Wide light, in Vector3Wide view) => source.HasData(light, view);

    internal override Mask IsCovered(in Vector3Wide light, in Vector3Wide view) => source.IsCovered(light, view);

    /// <summary>The surface point at which the source is evaluated.</summary>
    private protected virtual SurfacePoint Place(in SurfacePoint at) => at;
}
