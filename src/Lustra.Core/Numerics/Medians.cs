namespace Lustra.Numerics;

internal static class Medians
{
    /// <summary>The middle value, or the upper of two; zero if there is none.</summary>
    public static T Median<T>(this IEnumerable<T> values)
        where T : struct
    {
        T[] sorted = [.. values.Order()];
        return sorted.ElementAtOrDefault(sorted.Length / 2);
    }
}
