namespace Lustra.Reflectance.Models;

internal sealed class Lambert(ColorInput albedo) : DiffuseBrdf
{
    public static readonly ColorParameter AlbedoParameter = new("albedo", 0.5f, "Share of the light that is reflected");

    public static readonly Definition Definition = new(
        "lambert",
        "Perfectly matte: equally bright from every side",
        "Lambert 1760",
        [AlbedoParameter],
        a => new Lambert(a[AlbedoParameter])
    );

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        albedo.OfBody(at) * (1 / Pi);

    internal override Wide ApproximateAlbedo(in Vector3Wide view, in SurfacePoint at) => albedo.OfBody(at).Mean;
}
