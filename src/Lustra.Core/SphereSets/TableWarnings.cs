using Lustra.Runtime;

namespace Lustra.SphereSets;

/// <summary>What to say when a set's table for environment light is missing or coarse.</summary>
internal static class TableWarnings
{
    private const Code Coarse = Code.CoarseEnvironmentTable;

    /// <summary>For a set that was just baked.</summary>
    public static LustraWarning[] OfBudget(SphereSet set) =>
        set.Table is { } table && !table.Has(EnvironmentDetail.Best)
            ? [LustraWarning.Decision(Coarse, Stops(set, table))]
            : [];

    /// <summary>For a set that is about to be shaded at a detail.</summary>
    public static LustraWarning[] OfUse(SphereSet set, EnvironmentDetail detail) =>
        set.Table is not { } table
            ?
            [
                LustraWarning.Decision(
                    Code.NoEnvironmentTable,
                    "the set has no table for environment light, so one is fitted to its texels. Baking its source "
                        + "again gives a closer one."
                ),
            ]
        : !table.Has(detail) ? [new(Coarse, Stops(set, table))]
        : [];

    /// <summary>What the three.js package does with a file that has no table.</summary>
    public static string WithoutTable(SphereSet set) =>
        set.IsIsotropic
            ? "three.js takes 129 look-ups instead of 8"
            : "three.js takes 129 look-ups, and does not stretch the reflection along the grain";

    private static Phrase Stops(SphereSet set, EnvironmentTable table) =>
        $"the set's table for environment light stops at {table.MixSizes[^1]} look-ups, to leave room for texels. "
        + $"For every detail, bake with {BakeOption.MaxBytes.Is(TableSize.BytesForAllDetails(set.IsIsotropic))} or "
        + $"more.";
}
