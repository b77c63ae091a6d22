namespace Lustra.Reflectance.Terms.Fresnels;

internal sealed class ConductorFresnel(ColorInput eta, ColorInput k) : Substrate
{
    private static readonly ColorParameter Eta = new(
        "eta",
        new(0.18f, 0.42f, 1.37f),
        0.01,
        10,
        "Real part of the index; the default is gold"
    );
    private static readonly ColorParameter K = new("k", new(3.42f, 2.35f, 1.77f), 0, 20, "Imaginary part of the index");

    public static readonly Definition Definition = new(
        "conductor",
        "Exact, for unpolarised light on metal",
        "Born and Wolf 1959",
        [Eta, K],
        a => new ConductorFresnel(a[Eta], a[K])
    );

    public override (ColorInput Eta, ColorInput K) Index => (eta, k);

    public override RgbWide Value(Wide cos, in SurfacePoint at)
    {
        RgbWide real = eta.At(at),
            imaginary = k.At(at);
        return new(Of(real.R, imaginary.R, cos), Of(real.G, imaginary.G, cos), Of(real.B, imaginary.B, cos));
    }

    private static Wide Of(Wide eta, Wide k, Wide cos)
    {
        Wide sinSquared = Max(1 - (cos * cos), 0);
        var (a, bSquared) = Refracted(eta, k, sinSquared);
        Wide across = (Square(a - cos) + bSquared) / Max(Square(a + cos) + bSquared, Tiny);
        Wide ratio =
            (Square((a * cos) - sinSquared) + (bSquared * cos * cos))
            / Max(Square((a * cos) + sinSquared) + (bSquared * cos * cos), Tiny);
        return 0.5f * across * (1 + ratio);
    }
}
