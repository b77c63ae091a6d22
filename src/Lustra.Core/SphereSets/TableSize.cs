using Lustra.Runtime;
using Lustra.Runtime.Lobes;
using Lustra.Runtime.Taps;

namespace Lustra.SphereSets;

/// <summary>How large a table for environment light is.</summary>
/// <param name="LookUps">How many its largest mix takes.</param>
/// <param name="IsCompact">Whether it has that mix alone, and is stored mostly as bytes.</param>
internal readonly record struct TableSize(int LookUps, bool IsCompact = false)
{
    // The table for each byte budget of a set, from the largest budget down.
    private static readonly (int SetBytes, TableSize Size)[] Lobes =
        [
            (20_480, new(24)),
            (8192, new(8)),
            (1280, new(4, true)),
            (0, new(2, true)),
        ],
        Taps = [(16_384, new(16)), (6144, new(8, true)), (0, new(4, true))];

    public static TableSize Within(int setBytes, bool isIsotropic) =>
        Array.Find(isIsotropic ? Lobes : Taps, entry => setBytes >= entry.SetBytes).Size;

    /// <summary>The smallest table that has this detail. Taps have one table for all details.</summary>
    public static TableSize For(EnvironmentDetail detail, bool isIsotropic) =>
        new(isIsotropic ? StoredLobes.MaxLookUps(detail) : StoredTaps.MaxLookUps(EnvironmentDetail.Best));

    /// <summary>The least size of a set whose table has every detail.</summary>
    public static int BytesForAllDetails(bool isIsotropic) => (isIsotropic ? Lobes : Taps)[0].SetBytes;
}
