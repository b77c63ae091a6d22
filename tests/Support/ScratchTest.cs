using Lustra.Cli;

namespace Lustra.Tests.Support;

/// <summary>Gives each test a folder of its own, and runs the command line, by default in this process.</summary>
public abstract class ScratchTest : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("lustra-test-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static (int Code, string Out, string Error) Run(params string[] arguments)
    {
        if (Outside.Executable is { } executable)
        {
            return Programs.Try("", executable, arguments);
        }

        using StringWriter output = new(),
            errors = new();
        int code = Program.Run(arguments, new(output, errors));
        return (code, output.ToString(), errors.ToString());
    }

    /// <summary>Runs a command that must succeed, and returns what it printed.</summary>
    protected static string Succeed(params string[] arguments)
    {
        var (code, output, errors) = Run(arguments);
        Assert.True(code == 0, errors + output);
        return output;
    }

    /// <summary>Runs a command that must be refused with one line that holds the given words.</summary>
    protected static void Refuse(string words, params string[] arguments)
    {
        var (code, output, errors) = Run(arguments);
        Assert.Equal((2, ""), (code, output));
        Assert.Contains(words, Assert.Single(errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    protected string PathTo(string name) => Path.Combine(Folder, name);

    protected string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    protected string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathTo(name), bytes);
        return PathTo(name);
    }
}
