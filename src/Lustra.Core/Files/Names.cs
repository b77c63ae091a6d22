namespace Lustra.Files;

/// <summary>Names match in any letter case, and with or without hyphens, underscores and spaces.</summary>
internal static class Names
{
    public static bool Match(string a, string b) => Bare(a).Equals(Bare(b), StringComparison.OrdinalIgnoreCase);

    private static string Bare(string name) =>
        name.Replace("-", "", StringComparison.Ordinal)
            .Replace("_", "", StringComparison.Ordinal)
            .Replace(" ", "", StringComparison.Ordinal);
}
