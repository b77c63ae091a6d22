namespace Lustra.Reflectance.Terms.Waves;

/// <summary>
/// Samples a grating: picks a diffraction order by its efficiency, and then a direction from one Gaussian that spans
/// the order at all wavelengths.
/// </summary>
internal readonly struct OrderSampler(Grooves grooves, Spectrum spectrum, Vector3Wide view, bool areRings)
{
    // Keeps the total weight positive when no order is above the horizon.
    private const float LeastWeight = 1e-6f;

    public Vector3Wide Sample(Vector2Wide random)
    {
        int highest = Highest();
        Wide total = default;
        for (int i = 0; i < 2 * highest; i++)
        {
            total += Weight(Order(i));
        }

        var sampler = new DiscreteSampler(total, random.Y);
        Wide order = Wide.One;
        for (int i = 0; i < 2 * highest; i++)
        {
            Mask isChosen = sampler.Offer(Weight(Order(i)), isLast: i == (2 * highest) - 1, out Wide reused);
            (order, random.Y) = (Select(isChosen, new(Order(i)), order), Select(isChosen, reused, random.Y));
        }

        return areRings ? Rainbow(order).SampleRing(view, random) : Rainbow(order).Sample(view, random);
    }

    public Wide Pdf(in Vector3Wide light)
    {
        Wide total = default,
            sum = default;
        for (int i = 0, count = 2 * Highest(); i < count; i++)
        {
            Wide weight = Weight(Order(i));
            total += weight;
            DirectionCosineGaussian rainbow = Rainbow(new(Order(i)));
            sum += weight * (areRings ? rainbow.RingPdf(light, view) : rainbow.Pdf(light, view));
        }

        return sum / total;
    }

    // 1, -1, 2, -2 and so on.
    private static int Order(int index) => ((index / 2) + 1) * (index % 2 == 0 ? 1 : -1);

    private int Highest()
    {
        int order = 1;
        while (order < Grooves.HighestOrder && Any(grooves.CanRise(order + 1, spectrum)))
        {
            order++;
        }

        return order;
    }

    private Wide Weight(int n)
    {
        Wide order = new(n),
            beyond = areRings
                ? Abs(Center(order)) - 1 - Sqrt(view.SinSquared)
                : Abs(Center(order) - view.Y) - SafeSqrt(1 - Square(view.X)),
            weight = grooves.Strength(order) * Select(beyond < 2.5f * Deviation(order), Wide.One, new(0.01f));
        return Where(grooves.CanRise(n, spectrum), weight) + (Math.Abs(n) == 1 ? LeastWeight : 0);
    }

    private Wide Center(Wide order) => order * grooves.Frequency * spectrum.Spread.Mean;

    private Wide Deviation(Wide order) => Sqrt(grooves.Variance(order, spectrum.Spread.Deviation));

    private DirectionCosineGaussian Rainbow(Wide order) => new(Center(order), Sqrt(grooves.Blur.X), Deviation(order));
}
