namespace Lustra.Reflectance.Terms.Fresnels;

internal sealed class DielectricFresnel(ScalarInput ior) : Substrate
{
    public static readonly Definition Definition = new(
        "dielectric",
        "Exact, for unpolarised light on glass or plastic",
        "Fresnel 1823",
        [Common.Ior],
        a => new DielectricFresnel(a[Common.Ior])
    );

    public override (ColorInput Eta, ColorInput K) Index => (ior.AsGrey(), default);

    public static Wide Of(Wide ior, Wide cos)
    {
        Wide refracted = Sqrt((ior * ior) - 1 + (cos * cos)),
            scaled = ior * ior * cos;
        return 0.5f
            * (
                Square((cos - refracted) / Max(cos + refracted, Tiny))
                + Square((scaled - refracted) / Max(scaled + refracted, Tiny))
            );
    }

    public override RgbWide Value(Wide cos, in SurfacePoint at) => new(Of(ior.At(at), cos));
}
