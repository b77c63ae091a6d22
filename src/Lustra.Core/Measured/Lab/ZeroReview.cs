namespace Lustra.Measured.Lab;

/// <summary>Tells the zeros that are black from those that stand for no measurement.</summary>
internal static class ZeroReview
{
    /// <summary>In degrees: how far from the beam a detector can block it.</summary>
    public const float Blocked = 15;

    /// <summary>Those of the readings at <paramref name="zeros"/> that are gaps.</summary>
    public static HashSet<int> Gaps(List<Reading> readings, List<int> zeros, bool isFullGrid, ReadHints hints)
    {
        bool? stated = hints.ZerosAreGaps;
        HashSet<int> gaps =
            stated == false || zeros.Count == readings.Count ? []
            : stated == true || isFullGrid ? [.. zeros]
            : BlockedBeam(readings, zeros);

        // Zeros that only pad a full grid along the horizon are not worth a note.
        int told = gaps.Count(i => !isFullGrid || IsWithin(readings[i].View, Vector3.UnitZ, 80));
        if (stated is null && told > 0)
        {
            string cause = isFullGrid ? "the grid was not measured" : "the detector blocks the beam";
            hints.Decide(
                Code.ZerosDropped,
                $"{gaps.Count} readings of zero are taken to lie where {cause}, and are filled in from those around "
                    + $"them. {LoadOption.ZerosAreGaps.Is(false)} takes them as black."
            );
        }

        return gaps;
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

    public static bool IsWithin(Vector3 first, Vector3 second, float degrees) =>
        Vector3.Dot(first, second) >= float.CosPi(degrees / 180) - 1e-6f;
}
