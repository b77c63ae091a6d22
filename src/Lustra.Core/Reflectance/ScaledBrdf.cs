namespace Lustra.Reflectance;

/// <summary>A material times a number, its readings included.</summary>
internal sealed class ScaledBrdf(Brdf source, float scale) : WrappedBrdf(source)
{
    internal override Reading[] Readings { get; } =
        Array.ConvertAll(source.Readings, reading => reading with { Value = reading.Value * scale });

    internal override IBssrdf? Bssrdf { get; } =
        source.Bssrdf is { } body
            ? new WrappedBssrdf(body, new ScaledBrdf(body.Coat, scale), new ScaledBrdf(body.Entry, scale))
            : null;

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        base.Eval(light, view, at) * scale;

    internal override RgbWide MirrorReflectance(in Vector3Wide view, in SurfacePoint at) =>
        base.MirrorReflectance(view, at) * scale;
}
