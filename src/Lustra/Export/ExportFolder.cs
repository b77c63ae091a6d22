using System.Text;
using Lustra.Files;
using Lustra.SphereSets;

namespace Lustra.Export;

/// <summary>What one export writes: a set, a README and some text files.</summary>
internal sealed record ExportFolder(SphereSet Set, string Readme, (string Name, string Text)[] Files)
{
    private const string ReadmeName = "README.md",
        SetName = "set.ktx2",
        Signature = "# A Lustra sphere set";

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
        OutputFile.CreateFolder(folder);
        (string Name, string Text)[] texts = [(ReadmeName, Readme), .. Files];
        foreach (string name in texts.Select(file => file.Name).Append(SetName))
        {
            OutputFile.CheckWritable(Path.Combine(folder, name));
        }

        // The README goes first, so that a folder left half written is still known as ours.
        foreach (var (name, text) in texts)
        {
            OutputFile.Write(Path.Combine(folder, name), stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        }

        Set.Save(Path.Combine(folder, SetName));
    }
}
