namespace Lustra.Reflectance.Terms.Fresnels;

internal sealed class SchlickFresnel(ColorInput f0) : Fresnel
{
    public static readonly Definition Definition = new(
        "schlick",
        "Rises from f0 to white with the fifth power of 1 - cos",
        "Schlick 1994",
        [Common.F0],
        a => new SchlickFresnel(a[Common.F0])
    );

    [MethodImpl(AggressiveInlining)]
    public static RgbWide Of(in RgbWide f0, Wide cos) => f0 + ((1 - f0) * Pow5(Max(1 - cos, 0)));

    public override RgbWide Value(Wide cos, in SurfacePoint at) => Of(f0.At(at), cos);
}
