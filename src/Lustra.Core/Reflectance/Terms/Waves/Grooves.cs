namespace Lustra.Reflectance.Terms.Waves;

/// <summary>
/// The orders of a grating of rectangular grooves, other than order 0. By the Fourier series of the reflected wave,
/// order n carries <c>4 sin^2(pi depth vz / wavelength) (sin(pi n width) / (pi n))^2</c> of the light. Kirchhoff's
/// obliquity factor is left out, since with it a grating reflects more light than it gets.
/// </summary>
internal readonly struct Grooves(Grooves.Inputs inputs, in SurfacePoint at)
{
    /// <summary>Higher orders carry under 1.3% of the light, which is left in order 0.</summary>
    public const int HighestOrder = 32;

    // Gaussians are cut off at this many standard deviations.
    private const float Reach = 4.5f;

    private readonly Wide depth = inputs.Depth.At(at),
        width = inputs.Width.At(at);

    /// <summary>Grooves per micrometre.</summary>
    public Wide Frequency { get; } = 1 / inputs.Period.At(at);

    /// <summary>
    /// The variance, in direction cosines, by which roughness blurs each order. It is that of the highlight at normal
    /// incidence.
    /// </summary>
    public Vector2Wide Blur { get; } = new(2 * Square(inputs.Alpha.At(at)), 2 * Square(inputs.AlphaY.At(at)));

    /// <summary>
    /// The peak diffraction efficiency of an order other than 0, which is reached when <see cref="Contrast"/> is 1.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public Wide Strength(Wide order) => 4 / (Pi * Pi) * SinPiSquared(order * width) / (order * order);

    /// <summary>
    /// An order's variance across the grooves: the blur, plus the dispersion of a band with this standard deviation of
    /// wavelength.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public Wide Variance(Wide order, float deviation) => Blur.Y + Square(order * Frequency * deviation);

    /// <summary>The value of f at <c>light + view</c>, for grooves along the tangent.</summary>
    public RgbWide Streaks(in Vector3Wide sum, Spectrum spectrum)
    {
        Mask isNear = sum.X * sum.X < Reach * Reach * Blur.X;
        if (!Any(isNear))
        {
            return default;
        }

        RgbWide value = default;
        foreach (Band band in spectrum.Bands)
        {
            value +=
                new RgbWide(band.Color)
                * (Profile(Abs(sum.Y), band, spectrum.BandWidth, areRings: false) * Contrast(sum.Z, band));
        }

        return value * Where(isNear, DirectionCosineGaussian.Density(sum.X, Blur.X));
    }

    /// <summary>
    /// The strengths of one band's orders, as a density at a distance from the highlight: across the grooves, or in the
    /// plane if the orders are rings.
    /// </summary>
    public Wide Profile(Wide distance, in Band band, float bandWidth, bool areRings)
    {
        // Only the orders within reach of this distance are summed. A ring holds both order n and order -n.
        Wide blur = Reach * Sqrt(Blur.Y),
            shortest = Frequency * (band.Wavelength - (Reach * bandWidth)),
            longest = Frequency * (band.Wavelength + (Reach * bandWidth)),
            first = Vector.Ceiling(Min((distance - blur) / longest, (distance - blur) / shortest)),
            last = Min((distance + blur) / shortest, HighestOrder),
            sum = default;
        for (Wide order = Max(first, areRings ? 1 : -HighestOrder); Any(order <= last); order += Wide.One)
        {
            Wide center = order * Frequency * band.Wavelength,
                variance = Variance(order, bandWidth),
                density = areRings
                    ? 2 * DirectionCosineGaussian.RingDensity(distance, center, variance)
                    : DirectionCosineGaussian.Density(distance - center, variance);
            sum += Where((order <= last) & (Abs(order) > 0), Strength(order) * density);
        }

        return sum;
    }

    /// <summary>
    /// <c>sin^2(pi depth vz / wavelength)</c>: 0 when the waves from a groove's floor and from the top are in phase,
    /// and 1 when they are opposed.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public Wide Contrast(Wide vz, in Band band) => SinPiSquared(depth * vz * (1 / band.Wavelength));

    /// <summary>
    /// The fraction of the light from a direction that is left for order 0, after all propagating orders.
    /// </summary>
    public RgbWide Undiffracted(in Vector3Wide direction, Spectrum spectrum)
    {
        RgbWide carried = default;
        for (int n = -HighestOrder; n <= HighestOrder; n++)
        {
            if (n == 0 || !Any(CanRise(n, spectrum)))
            {
                continue;
            }

            Wide order = new(n),
                strength = Strength(order),
                variance = Variance(order, spectrum.BandWidth);
            foreach (Band band in spectrum.Bands)
            {
                Wide y = (order * Frequency * band.Wavelength) - direction.Y;
                carried += new RgbWide(band.Color) * (strength * Carried(direction, y, variance, band));
            }
        }

        return (1 - carried).NonNegative();
    }

    /// <summary>Whether an order propagates, that is, lies above the horizon, for any direction of the light.</summary>
    public Mask CanRise(int order, Spectrum spectrum) =>
        Math.Abs(order) * spectrum.Bands[0].Wavelength * Frequency < 2 + Reach * Sqrt(Blur.Y);

    // sin^2(pi x), within 1e-6.
    [MethodImpl(AggressiveInlining)]
    private static Wide SinPiSquared(Wide x)
    {
        Wide angle = Pi * (x - Vector.Round(x)),
            s = angle * angle,
            high = MultiplyAdd(MultiplyAdd(s, new(-1f / 39916800), 1f / 362880), s, -1f / 5040);
        return s * Square(MultiplyAdd(MultiplyAdd(MultiplyAdd(high, s, 1f / 120), s, -1f / 6), s, 1));
    }

    // The mean of Contrast over one blurred order, counting the part below the horizon as 0.
    [MethodImpl(AggressiveInlining)]
    private Wide Carried(in Vector3Wide direction, Wide y, Wide variance, in Band band)
    {
        // The squared cosine of the outgoing direction is close to normally distributed.
        Wide x2 = Square(direction.X),
            mean = 1 - x2 - (y * y) - Blur.X - variance,
            deviation = Sqrt((Blur.X * ((4 * x2) + (2 * Blur.X))) + (variance * ((4 * y * y) + (2 * variance)))),
            margin = mean / deviation;
        if (!Any(margin > -Reach))
        {
            return default;
        }

        Wide risen = Wide.One;
        if (Any(margin < Reach))
        {
            // The moments of a normal distribution that is cut off at 0.
            risen = 0.5f + (0.5f * Erf(margin * 0.70710678f));
            Wide hazard = DirectionCosineGaussian.Density(margin, Wide.One) / Max(risen, 1e-4f);
            (mean, deviation) = (mean + (deviation * hazard), deviation * SafeSqrt(1 - (hazard * (hazard + margin))));
        }

        return 0.5f
            * risen
            * (
                Contrast(direction.Z + SafeSqrt(mean - deviation), band)
                + Contrast(direction.Z + SafeSqrt(mean + deviation), band)
            );
    }

    public sealed record Inputs(
        ScalarInput Period,
        ScalarInput Depth,
        ScalarInput Width,
        ScalarInput Alpha,
        ScalarInput AlphaY
    )
    {
        public bool Vary(in SurfacePoint at) =>
            Period.Varies(at) || Depth.Varies(at) || Width.Varies(at) || Alpha.Varies(at) || AlphaY.Varies(at);
    }
}
