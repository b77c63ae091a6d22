namespace Lustra.Cli;

internal static class FileErrors
{
    /// <summary>Whether it is what a bad path, a missing right or a full disk throws.</summary>
    public static bool IsOfTheFileSystem(this Exception e) =>
        e is IOException or UnauthorizedAccessException or ArgumentException;
}
