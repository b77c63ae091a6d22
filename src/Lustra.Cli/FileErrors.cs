namespace Lustra.Cli;

internal static class FileErrors
{
    /// <summary>Whether it is what a bad path, a missing right or a full disk throws.</summary>
    public static bool IsOfTheFileSystem(this Exception e) =>
        e is IOException or UnauthorizedAccessException or ArgumentException;

    /// <summary>Throws unless the path has the extension and can be written.</summary>
    public static void CheckWritable(string path, string extension, string problem) =>
        OutputGuard.CheckWritable(
            FileNames.Extension(path) == extension ? path : throw new LustraException($"{path}: {problem}")
        );
}
