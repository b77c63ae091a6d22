namespace Lustra.Measured.Lab;

/// <summary>
/// Tells from their ranges which of a table's angles are its zeniths, and where those are counted from. Columns come in
/// degrees, as theta and phi of the light, then of the view. The brightness is the size of each row's value.
/// </summary>
internal sealed class ZenithReview(InputFile file, double[][] angles, double[] brightness)
{
    // The horizon, with room for rounding.
    private const double Horizon = 90.01;

    /// <summary>A table may transmit if it says that it can hold light that passed through the sample.</summary>
    public ZenithAngles Settle(bool mayTransmit, ReadHints hints)
    {
        var (choice, decision) =
            brightness.Length == 0 ? default
            : HasSwappedNames()
                ? (ZenithAngles.Phi, "phi is read as the zenith and theta as the azimuth, as their ranges show")
            : RunsThroughNormal() ? ThroughNormal(mayTransmit)
            : EndsAtNormal(angles[0]) && EndsAtNormal(angles[2])
                ? (ZenithAngles.Elevation, "its angles are read as elevations, as they reach 90 and never 0")
            : default;
        if (choice != ZenithAngles.Theta)
        {
            hints.Decide(
                Code.ZenithSettled,
                $"{decision}. {LoadOption.Zenith.Is(ZenithAngles.Theta)} takes them as they stand."
            );
        }

        return choice;
    }

    private bool HasSwappedNames()
    {
        double[] thetas = [.. angles[0], .. angles[2]];
        if (angles[1].Concat(angles[3]).Any(phi => Math.Abs(phi) > Horizon) || angles[3].Distinct().Count() < 3)
        {
            return false;
        }

        // Thetas that are all multiples of 90 degrees are azimuths, as nobody measures only along the normal and the
        // horizon.
        static bool IsOnAxis(double theta) => Math.Abs(Math.IEEERemainder(theta, 90)) < 0.01;
        return angles[2].All(IsOnAxis)
            || (
                thetas.Any(theta => Math.Abs(theta) > Horizon)
                && (
                    (angles[0].All(IsOnAxis) && angles[1].Any(phi => phi != 0))
                    || angles[2].Max() - angles[2].Min() > 2 * Horizon
                    || (thetas.Max() > 135 && angles[3].Max() < 89)
                )
            );
    }

    private static bool EndsAtNormal(double[] column) => Math.Abs(column.Max() - 90) < 0.01 && column.Min() > 0;

    // Whether the views run from 0 to 180 degrees in one plane, with reflected light on both halves.
    private bool RunsThroughNormal() =>
        angles[2].Min() is >= 0 and < 60
        && angles[2].Max() is > 120 and <= 2 * Horizon
        && angles[3].Zip(angles[1], (view, light) => Math.Round(view - light)).Distinct().Count() == 1
        && angles[2].Where((view, i) => view > Horizon && brightness[i] > 0).Any();

    // The peak lies as far from the normal as the light does, which tells how the light's angle is counted.
    private (ZenithAngles, string) ThroughNormal(bool mayTransmit)
    {
        const double Clearly = 5;
        double lead = (
            from scan in Enumerable.Range(0, brightness.Length).GroupBy(i => Math.Round(angles[0][i]))
            let peak = scan.MaxBy(i => brightness[i])
            where brightness[peak] > 1.5 * scan.Select(i => brightness[i]).Median()
            let tilt = Math.Abs(90 - angles[2][peak])
            select Math.Abs(tilt - Math.Abs(90 - scan.Key)) - Math.Abs(tilt - Math.Abs(scan.Key))
        )
            .DefaultIfEmpty()
            .Average();

        // A transmission peak would lie exactly where the mirror peak does if angles are elevations, so the two cannot
        // be told apart.
        if (mayTransmit && lead < Clearly)
        {
            throw file.Error(
                Code.Ambiguous,
                $"its views run from 0 to 180 in one plane, either through the normal or through the sample. "
                    + $"Add {LoadOption.Zenith.Is(ZenithAngles.Elevation)} if both angles are counted from the "
                    + $"surface, {LoadOption.Zenith.Is(ZenithAngles.ViewElevation)} if only the view's is, or "
                    + $"{LoadOption.Zenith.Is(ZenithAngles.Theta)}."
            );
        }

        const string Views = "its views run from 0 to 180 in one plane, so they are read with the normal at 90";
        return angles[0].Max() >= 90 || lead < -Clearly
            ? (ZenithAngles.Elevation, $"{Views}, and so are its lights")
            : (ZenithAngles.ViewElevation, $"{Views}, and its lights from the normal");
    }
}
