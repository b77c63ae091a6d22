namespace Lustra.Files;

internal static class PlainFile
{
    /// <summary>Whether this is a plain file with bytes in it. A device or a pipe has no length.</summary>
    public static bool HasContent(string path)
    {
        try
        {
            return File.Exists(path)
                && (File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new(path))
                    is { Exists: true, Length: > 0 };
        }
        catch (IOException)
        {
            // Links that lead in a circle.
            return false;
        }
    }
}
