namespace Lustra.Reflectance;

/// <summary>A material times a number, its readings included.</summary>
internal sealed class ScaledBrdf(Brdf source, float scale) : WrappedBrdf(source)
{
    internal override Reading[] Readings { get; } =
        Array.ConvertAll(source.Readings, reading => reading with { Value = reading.Value * scale });

    internal override IBssrdf? Bssrdf { get; } = source.Bssrdf is { } body ? new ScaledBssrdf(body, scale) : null;

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        base.Eval(light, view, at) * scale;

    internal override RgbWide MirrorReflectance(in Vector3Wide view, in SurfacePoint at) =>
        base.MirrorReflectance(view, at) * scale;

    // A path meets either the coat or the entry, once.
    private sealed class ScaledBssrdf(IBssrdf body, float scale) : IBssrdf
    {
        public Brdf Coat { get; } = new ScaledBrdf(body.Coat, scale);

        public Brdf Entry { get; } = new ScaledBrdf(body.Entry, scale);

        public Wide Transmitted(Wide cos, in SurfacePoint at) => body.Transmitted(cos, at);

        public (Dipole R, Dipole G, Dipole B) Dipoles(in SurfacePoint at) => body.Dipoles(at);
    }
}
