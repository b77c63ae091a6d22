using Lustra.Runtime;

namespace Lustra.SphereSets;

/// <summary>What to say when a set's table for environment light is missing or coarse.</summary>
internal static class TableWarnings
{
    /// <summary>
    /// The budgets from which a set carries a table, and its best mix. Either then takes under a quarter.
    /// </summary>
    public const int LeastBytes = 8 * 1024,
        LeastBytesForBest = 20 * 1024;

    /// <summary>An anisotropic set's table is larger, and takes under 40% of this.</summary>
    public const int LeastBytesForTaps = 16 * 1024;

    private const string Missing = "no-environment-table",
        Coarse = "coarse-environment-table";

    /// <summary>For a set that was just baked.</summary>
    public static LustraWarning[] OfBudget(SphereSet set) =>
        set.Table is not { } table
            ?
            [
                new(
                    Missing,
                    $"under {OptionNames.BakeMaxBytes} = {LeastBytesOf(set)} there is no room for the table for "
                        + "environment "
                        + $"light. An export fits one; without it, {WithoutTable(set)}."
                ),
            ]
        : !table.Has(EnvironmentDetail.Best)
            ?
            [
                new(
                    Coarse,
                    $"under {OptionNames.BakeMaxBytes} = {LeastBytesForBest} the table for environment light leaves "
                        + "out the detail 'best'; 'high' serves in its place."
                ),
            ]
        : [];

    /// <summary>For a set that is about to be shaded at a detail.</summary>
    public static LustraWarning[] OfUse(SphereSet set, EnvironmentDetail detail) =>
        set.Table is not { } table
            ?
            [
                new(
                    Missing,
                    "the set has no table for environment light, so one is fitted to its texels. Baking its source "
                        + $"with {OptionNames.BakeMaxBytes} = {LeastBytesOf(set)} or more gives a closer one."
                ),
            ]
        : !table.Has(detail)
            ?
            [
                new(
                    Coarse,
                    $"the set's table stops at {table.MixSizes[^1]} look-ups. "
                        + $"For more, bake with {OptionNames.BakeMaxBytes} = {LeastBytesForBest} or more."
                ),
            ]
        : [];

    /// <summary>What the three.js package does with a file that has no table.</summary>
    public static string WithoutTable(SphereSet set) =>
        set.IsIsotropic
            ? "three.js takes 129 look-ups instead of 8"
            : "three.js takes 129 look-ups, and does not stretch the reflection along the grain";

    private static int LeastBytesOf(SphereSet set) => set.IsIsotropic ? LeastBytes : LeastBytesForTaps;
}
