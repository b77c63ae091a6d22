using System.Text;

namespace Lustra.Files;

/// <summary>
/// Knows the files that a job reads and writes, and refuses an output that is an input or another output, by whatever
/// path or link. Either side may be told first. No option overrules it.
/// </summary>
public sealed partial class OutputGuard
{
    // From the identity of each file to the path that named it.
    private readonly Dictionary<string, string> inputs = [],
        outputs = [];

    /// <summary>Fails now if the file cannot be written, so that no work is done for nothing.</summary>
    public static void CheckWritable(string path) => OutputFile.CheckWritable(path);

    /// <summary>Writes UTF-8 as Lustra writes every file: beside its target, and then renamed into place.</summary>
    public static void Write(string path, string text) => OutputFile.Write(path, Encoding.UTF8.GetBytes(text));

    /// <summary>Makes a folder if need be, or says why it cannot.</summary>
    public static void CreateFolder(string path) => OutputFile.CreateFolder(path);

    /// <summary>Notes these files and those that a glTF among them names. What is no file is passed over.</summary>
    public OutputGuard Reads(params IEnumerable<string?> paths) =>
        ReadsOnly(paths.OfType<string>().Distinct().SelectMany(NamedFiles.WithThoseOfGltf));

    /// <summary>For a list that is whole already, so that no large model is parsed again.</summary>
    internal OutputGuard ReadsOnly(IEnumerable<string> paths)
    {
        foreach (string path in paths.Where(File.Exists))
        {
            string identity = FileIdentity.Of(path);
            if (inputs.TryAdd(identity, path) && outputs.TryGetValue(identity, out string? output))
            {
                throw IsInput(output, path);
            }
        }

        return this;
    }

    /// <summary>Notes a list of photographs, and the files of the folder that its rows may name.</summary>
    public OutputGuard ReadsList(string list, string folder) => Reads(NamedFiles.InList(list, folder).Prepend(list));

    /// <summary>Notes outputs. Null stands for one that was not asked for.</summary>
    public OutputGuard Writes(params IEnumerable<string?> paths)
    {
        foreach (string path in paths.OfType<string>().Where(OutputFile.IsName))
        {
            CheckFree(path);
            if (!FileIdentity.IsDevice(path))
            {
                outputs.Add(FileIdentity.Of(path), path);
            }
        }

        return this;
    }

    /// <summary>Fails if the path leads to an input.</summary>
    public void CheckNotInput(string output)
    {
        if (inputs.TryGetValue(FileIdentity.Of(output), out string? input))
        {
            throw IsInput(output, input);
        }
    }

    internal bool IsInput(string path) => inputs.ContainsKey(FileIdentity.Of(path));

    internal void CheckFree(string path)
    {
        CheckNotInput(path);
        if (outputs.TryGetValue(FileIdentity.Of(path), out string? earlier))
        {
            string other = earlier == path ? "" : $", as it is also '{earlier}'";
            throw OutputFile.Unwritable(path, $"two outputs would go there{other}. Give each a file of its own.");
        }
    }

    private static LustraException IsInput(string output, string input)
    {
        string which = Path.GetFullPath(output) == Path.GetFullPath(input) ? "an input" : $"the input '{input}'";
        return new(
            Code.FileProtected,
            output,
            $"this is {which}, and the result would replace it. Choose another output."
        );
    }
}
