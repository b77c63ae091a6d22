namespace Lustra.Measured.Lab;

/// <summary>Rows under several polarisations, and how they add up to unpolarised light.</summary>
internal static class Polarisations
{
    // The best first.
    private static readonly (string[] Kinds, int Factor)[] Mixes =
    [
        (["u"], 1),
        (["uu"], 1),
        (["s", "p"], 1),
        (["su", "pu"], 1),
        (["us", "up"], 2),
        (["ss", "sp", "ps", "pp"], 2),
        (["ss", "pp"], 1),
    ];

    /// <summary>
    /// A cell as the letters s, p and u, the light's first and then the detector's; null if it is no polarisation.
    /// </summary>
    public static string? Letters(string column, string cell) =>
        (cell.ToLowerInvariant(), column.Contains("pol", StringComparison.OrdinalIgnoreCase)) switch
        {
            // BiRD writes Stokes vectors.
            ("s" or "te" or "s-pol" or "spol" or "1 1 0 0", _) or ("v" or "90", true) => "s",
            ("p" or "tm" or "p-pol" or "ppol" or "1 -1 0 0", _) or ("h" or "0", true) => "p",
            ("u" or "1 0 0 0" or ['u', 'n', 'p', 'o', 'l', ..], _) or ("none" or "total" or "average", true) => "u",
            ("ss" or "sp" or "ps" or "pp" or "uu", _) => CsvTable.Bare(cell),
            ("vv" or "vh" or "hv" or "hh", true) => CsvTable.Bare(cell).Replace('v', 's').Replace('h', 'p'),
            _ => null,
        };

    /// <summary>
    /// The kinds whose mean, times a factor, is the BRDF for unpolarised light; null if these do not give it. Lights
    /// are averaged, and what two analysers pass is added.
    /// </summary>
    public static (string[] Kinds, int Factor)? Unpolarised(HashSet<string> present) =>
        Array.Find(Mixes, mix => present.IsSupersetOf(mix.Kinds)) is { Kinds: not null } found ? found : null;
}
