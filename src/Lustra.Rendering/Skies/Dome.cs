namespace Lustra.Rendering.Skies;

/// <summary>
/// A lamp that stands for light of a region of a sky. Its radiance falls as <c>1 - r^2</c>, so its direction has a
/// variance of a sixth of its squared radius along each axis.
/// </summary>
/// <param name="Region">The pixels that it takes light from.</param>
/// <param name="Level">The radiance that stays in each of them.</param>
/// <param name="Center">A unit vector.</param>
/// <param name="Radius">The chord from its centre to its rim.</param>
/// <param name="Peak">Its radiance at the centre, if it takes only what lies under it; otherwise infinite.</param>
/// <param name="Power">The integral of what it takes.</param>
internal sealed record Dome(
    int[] Region,
    double Level,
    (double X, double Y, double Z) Center,
    double Radius,
    double Peak,
    double Power
)
{
    // Look-ups serve a wider source as well. And a mirror shows the shape of one that is too wide to be taken whole.
    private const double MaxRadius = 0.55,
        MaxWholeRadius = 0.12;

    // The flat disc of a source's variance may be this many times the area that most of its light comes from, and a
    // disc of this radius more. Beyond that it is a core in a haze, as a sun is in its aureole.
    private const double MaxHaze = 2,
        HazeRadius = 0.012;

    // A source is round if its region leaves only this share of that flat disc bare, or a disc of this radius.
    private const double MaxSpill = 0.06,
        SpillRadius = 0.02;

    // An inscribed dome pays this much for light that it puts where the map has none, and must take this share.
    private const double SpillCost = 3,
        LeastInscribed = 0.4;

    private const int Bisections = 7;

    // The radii that it tries, beside that of the whole source.
    private static readonly double[] Scales = [1.25, 1.1, 0.95, 0.8, 0.65];

    /// <summary>
    /// The dome for a region's light above a level, unless none looks like it. A small, round source is taken whole,
    /// with its power, centroid and variance. Any other keeps its outline and its detail in the map.
    /// </summary>
    public static Dome? Fit(SkyPixels pixels, int[] region, double level)
    {
        var (x, y, z, power, squares) = (0.0, 0.0, 0.0, 0.0, 0.0);
        foreach (int pixel in region)
        {
            double excess = pixels.Radiance[pixel] - level,
                flux = excess * pixels.SolidAngle(pixel);
            var toward = pixels.Direction(pixel);
            (x, y, z) = (x + (flux * toward.X), y + (flux * toward.Y), z + (flux * toward.Z));
            (power, squares) = (power + flux, squares + (excess * flux));
        }

        double length = Math.Sqrt((x * x) + (y * y) + (z * z)),
            variance = Math.Max(1 - (length / power), 0),
            disc = 4 * Math.PI * variance;
        if (Math.Sqrt(6 * variance) > MaxRadius || disc > (MaxHaze * power * power / squares) + Area(HazeRadius))
        {
            return null;
        }

        var center = (x / length, y / length, z / length);
        double radius = Math.Sqrt(6 * (variance + pixels.Variance)),
            covered = region.Where(pixel => pixels.SquaredChord(pixel, center) <= 4 * variance).Sum(pixels.SolidAngle);
        var whole = new Dome(region, level, center, radius, double.PositiveInfinity, power);
        return radius < MaxWholeRadius && disc - covered <= Math.Max(MaxSpill * disc, Area(SpillRadius))
            ? whole
            : Inscribed(pixels, whole);
    }

    /// <summary>The radiance that it takes from a pixel of its region.</summary>
    public double TakenFrom(SkyPixels pixels, int pixel)
    {
        double excess = pixels.Radiance[pixel] - Level;
        return double.IsFinite(Peak)
            ? Math.Min(excess, Peak * Profile(pixels.SquaredChord(pixel, Center), Radius))
            : excess;
    }

    private static double Area(double radius) => Math.PI * radius * radius;

    private static double Profile(double squaredChord, double radius) =>
        Math.Max(1 - (squaredChord / (radius * radius)), 0);

    // Maximises the power under both the dome and the source, less the cost of the dome's power outside the source.
    // For each radius the derivative by the peak is covered - SpillCost (volume - covered), which only falls.
    private static Dome? Inscribed(SkyPixels pixels, Dome whole)
    {
        var patches = Array.ConvertAll(whole.Region, pixel =>
            (pixels.SquaredChord(pixel, whole.Center), pixels.SolidAngle(pixel), pixels.Radiance[pixel] - whole.Level)
        );
        (Dome? best, double bestGain) = (null, 0);
        foreach (double radius in Scales.Select(scale => scale * whole.Radius).Where(radius => radius <= MaxRadius))
        {
            double volume = Area(radius) / 2;
            var (low, high, peak, power) = (0.0, 2 * whole.Power / volume, 0.0, 0.0);
            for (int step = 0; step < Bisections; step++)
            {
                double covered = 0;
                (peak, power) = ((low + high) / 2, 0);
                foreach (var (squaredChord, solidAngle, excess) in patches)
                {
                    double height = Profile(squaredChord, radius);
                    covered += excess > peak * height ? height * solidAngle : 0;
                    power += Math.Min(excess, peak * height) * solidAngle;
                }

                (low, high) = covered > SpillCost * (volume - covered) ? (peak, high) : (low, peak);
            }

            double gain = power - (SpillCost * Math.Abs((peak * volume) - power));
            if (gain > bestGain)
            {
                (best, bestGain) = (whole with { Radius = radius, Peak = peak, Power = power }, gain);
            }
        }

        return best?.Power > LeastInscribed * whole.Power ? best : null;
    }
}
