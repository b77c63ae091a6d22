namespace Lustra.Files;

/// <summary>Names match in any letter case, and with or without hyphens, underscores and spaces.</summary>
internal static class Names
{
    public static bool Match(string a, string b) => Bare(a).Equals(Bare(b), StringComparison.OrdinalIgnoreCase);

    /// <summary>The choice that an option names by a word.</summary>
    public static T Choose<T>(string word, OptionName option)
        where T : struct, Enum =>
        Enum.GetValues<T>().Where(choice => Match($"{choice}", word)).ToArray() is [var chosen]
            ? chosen
            : throw new LustraException(
                Code.BadOption,
                $"{option} must be one of {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}."
            );

    private static string Bare(string name) =>
        name.Replace("-", "", StringComparison.Ordinal)
            .Replace("_", "", StringComparison.Ordinal)
            .Replace(" ", "", StringComparison.Ordinal);
}
