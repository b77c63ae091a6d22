namespace Lustra.Reflectance.Terms.Fresnels;

internal sealed class ConstantFresnel(ColorInput reflectance) : Fresnel
{
    private static readonly ColorParameter Reflectance = new("reflectance", 1, "Share that is reflected");

    public static readonly Definition Definition = new("constant", "The same at every angle", "", [Reflectance], a =>
        new ConstantFresnel(a[Reflectance])
    );

    public static readonly ConstantFresnel White = new(ColorInput.White);

    public override RgbWide Value(Wide cos, in SurfacePoint at) => reflectance.At(at);
}
