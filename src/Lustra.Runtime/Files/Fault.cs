namespace Lustra.Runtime.Files;

/// <summary>The messages for a file that cannot be read. Each goes after the file's name and a colon.</summary>
internal static class Fault
{
    public const string DamagedAdvice = "The file is damaged: export or download it again.";

    /// <summary>Named as the library's diagnostic codes are.</summary>
    public enum Kind
    {
        BadContent,
        Damaged,
        Truncated,
        LaterVersion,
    }

    public static InvalidDataException Damaged(string problem, Exception? cause = null) =>
        Of(Kind.Damaged, $"{problem}. {DamagedAdvice}", cause);

    public static InvalidDataException Truncated(long length, string place) =>
        Of(
            Kind.Truncated,
            $"the file ends after {length} bytes, inside {place}. It is truncated: copy or download it again."
        );

    public static InvalidDataException LaterVersion(string what, float found, int known) =>
        Of(
            Kind.LaterVersion,
            FormattableString.Invariant(
                $"{what} has format version {found}, and this release reads version {known}. Update Lustra."
            )
        );

    public static Kind KindOf(InvalidDataException fault) => fault.Data[nameof(Kind)] as Kind? ?? Kind.BadContent;

    /// <summary>A word from a file, made short and harmless.</summary>
    public static string Quote(string word) => new([.. word.Take(60).Select(c => c is >= ' ' and <= '~' ? c : '?')]);

    private static InvalidDataException Of(Kind kind, string message, Exception? cause = null) =>
        new(message, cause) { Data = { [nameof(Kind)] = kind } };
}
