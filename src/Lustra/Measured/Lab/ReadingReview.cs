using System.Runtime.InteropServices;
using Lustra.Reflectance;

namespace Lustra.Measured.Lab;

/// <summary>Looks through readings for the marks of an instrument's habits.</summary>
internal static class ReadingReview
{
    // In degrees: how far from the beam a detector can block it, and how far from its place a peak is looked for.
    private const float Blocked = 15,
        Peak = 10;

    /// <summary>Turns the views if the user's origin is the other one, and warns if it looks as if it is.</summary>
    public static void SettleAzimuths(List<Reading> readings, AzimuthOrigin assumed, ReadHints hints)
    {
        if (hints.AzimuthFrom is { } stated)
        {
            foreach (ref Reading reading in stated == assumed ? [] : CollectionsMarshal.AsSpan(readings))
            {
                reading = reading with { View = Turned(reading.View) };
            }

            return;
        }

        // Near the normal the two directions are one.
        float toLight = 0,
            elsewhere = 0;
        foreach (var (light, view, value) in readings.Where(r => !IsWithin(r.Light, Vector3.UnitZ, Peak + 1)))
        {
            toLight = Math.Max(toLight, IsWithin(view, light, Peak) ? value.Max : 0);
            elsewhere = Math.Max(elsewhere, IsWithin(Turned(view), light, Peak) ? value.Max : 0);
        }

        float typical = readings.Select(r => r.Value.Max).Order().ElementAtOrDefault(readings.Count / 2);
        if (toLight > 2 * Math.Max(elsewhere, typical))
        {
            AzimuthOrigin other = assumed == AzimuthOrigin.Light ? AzimuthOrigin.Mirror : AzimuthOrigin.Light;
            hints.Warn(
                "peak-toward-light",
                "its peak points back at the light, as a retroreflector's does. If it is the mirror's peak, add "
                    + $"{OptionNames.AzimuthFrom} = {other}; if not, {OptionNames.AzimuthFrom} = {assumed}."
            );
        }
    }

    /// <summary>The readings without those <paramref name="zeros"/> that stand for no measurement.</summary>
    public static List<Reading> WithoutGaps(List<Reading> readings, List<int> zeros, bool isFullGrid, ReadHints hints)
    {
        ZeroReadings? stated = hints.Zeros;
        HashSet<int> gaps =
            stated == ZeroReadings.Keep || zeros.Count == readings.Count ? []
            : stated == ZeroReadings.Drop || isFullGrid ? [.. zeros]
            : BlockedBeam(readings, zeros);

        // A grid's filler along the horizon is no news.
        int told = gaps.Count(i => !isFullGrid || IsWithin(readings[i].View, Vector3.UnitZ, 90 - Peak));
        if (stated is null && told > 0)
        {
            string cause = isFullGrid ? "the grid was not measured" : "the detector blocks the beam";
            hints.Warn(
                "zeros-dropped",
                $"{gaps.Count} readings of zero are taken to lie where {cause}, and are filled in from those around "
                    + $"them. {OptionNames.Zeros} = Keep takes them as black."
            );
        }

        return gaps.Count == 0 ? readings : [.. readings.Where((_, i) => !gaps.Contains(i))];
    }

    // Zeros about the beam are a shadow, unless the sample is black further out as well.
    private static HashSet<int> BlockedBeam(List<Reading> readings, List<int> zeros)
    {
        static bool IsAround(Reading r) =>
            IsWithin(r.Light, r.View, 2 * Blocked) && !IsWithin(r.Light, r.View, Blocked);

        return zeros.Count == 0 || 5 * zeros.Count(i => IsAround(readings[i])) > readings.Count(IsAround)
            ? []
            : [.. zeros.Where(i => IsWithin(readings[i].Light, readings[i].View, Blocked))];
    }

    private static Vector3 Turned(Vector3 view) => new(-view.X, -view.Y, view.Z);

    private static bool IsWithin(Vector3 first, Vector3 second, float degrees) =>
        Vector3.Dot(first, second) >= float.CosPi(degrees / 180) - 1e-6f;
}
