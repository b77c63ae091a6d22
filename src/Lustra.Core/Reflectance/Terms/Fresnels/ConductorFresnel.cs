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

    public static RgbWide Of(in RgbWide eta, in RgbWide k, Wide cos) =>
        new(Of(eta.R, k.R, cos), Of(eta.G, k.G, cos), Of(eta.B, k.B, cos));

    /// <summary>The index of a metal with this reflectance head-on, and this edge tint (Gulbrandsen 2014).</summary>
    public static (RgbWide Eta, RgbWide K) IndexOf(in RgbWide f0, in RgbWide edge)
    {
        static (Wide Eta, Wide K) Channel(Wide f0, Wide edge)
        {
            // At 1 the index is infinite.
            Wide r = Min(f0, 0.99f),
                eta = Lerp((1 + Sqrt(r)) / (1 - Sqrt(r)), (1 - r) / (1 + r), edge);
            return (eta, SafeSqrt(((r * Square(eta + 1)) - Square(eta - 1)) / (1 - r)));
        }

        var (red, green, blue) = (Channel(f0.R, edge.R), Channel(f0.G, edge.G), Channel(f0.B, edge.B));
        return (new(red.Eta, green.Eta, blue.Eta), new(red.K, green.K, blue.K));
    }

    public override RgbWide Value(Wide cos, in SurfacePoint at) => Of(eta.At(at), k.At(at), cos);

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
