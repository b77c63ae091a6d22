namespace Lustra.Files;

/// <summary>
/// Knows the files that a job reads and writes, and refuses an output that is an input or another output, by whatever
/// path or link. Either side may be told first. No option overrules it.
/// </summary>
internal sealed class OutputGuard
{
    // From the identity of each file to the path that named it.
    private readonly Dictionary<string, string> inputs = [],
        outputs = [];

    /// <summary>Notes these files and those that a glTF among them names. What is no file is passed over.</summary>
    public OutputGuard Reads(params IEnumerable<string?> paths)
    {
        foreach (string path in paths.OfType<string>().SelectMany(NamedFiles.WithThoseOfGltf).Where(File.Exists))
        {
            string identity = FileIdentity.Of(path);
            if (inputs.TryAdd(identity, path) && outputs.TryGetValue(identity, out string? output))
            {
                throw IsInput(output, path);
            }
        }

        return this;
    }

    /// <summary>Notes outputs. Null stands for one that was not asked for.</summary>
    public OutputGuard Writes(params IEnumerable<string?> paths)
    {
        foreach (string path in paths.OfType<string>().Where(OutputFile.IsName))
        {
            CheckNotInput(path);
            string identity = FileIdentity.Of(path);
            if (!FileIdentity.IsDevice(path) && !outputs.TryAdd(identity, path))
            {
                string other = outputs[identity] == path ? "" : $", as it is also '{outputs[identity]}'";
                throw new LustraException(
                    Code.Unwritable,
                    path,
                    $"two outputs would go there{other}. Give each a file of its own."
                );
            }
        }

        return this;
    }

    public bool IsInput(string path) => inputs.ContainsKey(FileIdentity.Of(path));

    public void CheckNotInput(string output)
    {
        if (inputs.TryGetValue(FileIdentity.Of(output), out string? input))
        {
            throw IsInput(output, input);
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
