using Lustra.Files;

namespace Lustra.Cli;

/// <summary>Runs a job on several materials, each into a file of its own in one folder.</summary>
internal static class Batch
{
    /// <summary>Goes on past a bad item, and returns the exit code.</summary>
    public static int Run(Terminal terminal, string[] inputs, string folder, string extension, Action<string, string> job)
    {
        // A file system may ignore case, so stems that differ only in that collide too.
        if (inputs.GroupBy(Stem, StringComparer.OrdinalIgnoreCase).FirstOrDefault(group => group.Count() > 1) is { } clash)
        {
            throw new LustraException(
                $"'{clash.First()}' and '{clash.Last()}' would both be written to {clash.Key}{extension}. Run them separately."
            );
        }

        OutputFile.CreateFolder(folder);
        int failures = 0;
        foreach (string input in inputs)
        {
            try
            {
                job(input, Path.Combine(folder, Stem(input) + extension));
                terminal.Out.Flush();
            }
            catch (LustraException e) when (inputs.Length > 1)
            {
                terminal.Fail(e.Message);
                failures++;
            }
        }

        return failures == 0 ? Terminal.Done : Terminal.SomeFailed;
    }

    private static string Stem(string input) =>
        Directory.Exists(input)
            ? new DirectoryInfo(input).Name
            : FileNames.Stem(File.Exists(input) || Path.IsPathRooted(input) ? input : input.Split(':', '+')[0]);
}
