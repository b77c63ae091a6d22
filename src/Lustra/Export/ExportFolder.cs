using System.Text;
using Lustra.Files;

namespace Lustra.Export;

/// <summary>One file of an export, and how to write it to a path.</summary>
internal sealed record ExportFile(string Name, Action<string> Write)
{
    public static ExportFile Text(string name, string text) => Binary(name, Encoding.UTF8.GetBytes(text));

    public static ExportFile Binary(string name, byte[] bytes) => new(name, path => OutputFile.Write(path, bytes));
}

/// <summary>What one export writes: a README, and the files that it describes.</summary>
internal sealed record ExportFolder(string Readme, params ExportFile[] Files)
{
    private const string ReadmeName = "README.md",
        Signature = "# A Lustra ";

    /// <summary>What else the user should hear of it; may be empty.</summary>
    public string Summary { get; init; } = "";

    /// <summary>What was dropped, replaced or added on the way.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Fails if the folder holds files that are not an earlier export, since ours have common names.</summary>
    public static void CheckUsable(string folder)
    {
        if (!Directory.Exists(folder) || !Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Any())
        {
            return;
        }

        string readme = Path.Combine(folder, ReadmeName);
        if (!File.Exists(readme) || !InputFile.Read(readme).StartsWith(Encoding.UTF8.GetBytes(Signature)))
        {
            throw new LustraException(
                $"{folder}: the folder holds other files, which an export could overwrite. Name a new or empty folder."
            );
        }
    }

    public void Write(string folder)
    {
        // The README goes first, so that a folder left half written is still known as ours.
        ExportFile[] files = [ExportFile.Text(ReadmeName, Readme), .. Files];
        OutputFile.CreateFolder(folder);
        Array.ForEach(files, file => OutputFile.CheckWritable(Path.Combine(folder, file.Name)));
        Array.ForEach(files, file => file.Write(Path.Combine(folder, file.Name)));
    }
}
