using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Lustra.Tests.Architecture;

/// <summary>Holds the library to what its guide says.</summary>
public partial class LibraryGuideTests
{
    [Fact]
    public void EveryExampleOfTheGuideIsCompiled()
    {
        static string Lines(string text) =>
            string.Join('\n', text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
        string program = Lines(File.ReadAllText(Path.Combine(Outside.Repository, "examples", "library", "Program.cs")));
        foreach (string page in (string[])["docs/library.md", "src/Lustra.Runtime/README.md"])
        {
            MatchCollection blocks = CodeBlock().Matches(File.ReadAllText(Path.Combine(Outside.Repository, page)));
            Assert.NotEmpty(blocks);
            Assert.All(blocks, block => Assert.Contains(Lines(block.Groups[1].Value), program));
        }
    }

    [Fact]
    public void ThePublicApiIsSmall() =>
        Assert.InRange(Libraries.All.Sum(library => library.GetExportedTypes().Length), 1, 77);

    [Fact]
    public void TheCommandSeesNoInternals() =>
        Assert.DoesNotContain(
            Libraries.All.SelectMany(library => library.GetCustomAttributes<InternalsVisibleToAttribute>()),
            friend => friend.AssemblyName == "Lustra.Cli"
        );

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
