using System.Text.Json;
using Lustra.Runtime.Shaders;

namespace Lustra.Tests.Shaders;

/// <summary>The library and the npm packages fill in fields by the same rules.</summary>
public class TemplateTests : ScratchTest
{
    private static readonly (string Template, (string Name, object Value)[] Fields, string Expected)[] Cases =
    [
        ("{{A}}x{{A_2}} {{{A}}} {{a}}", [("A", "one"), ("A_2", 2)], "onex2 {one} {{a}}"),
        ("{{NAME}} {{DATA}}", [("NAME", "{{DATA}} $1 $& {{OTHER}}"), ("DATA", 1)], "{{DATA}} $1 $& {{OTHER}} 1"),
        ("(\n{{I}}{{B}}{{C}}", [("I", (int[])[1, 2]), ("B", (string[])["a", "b"]), ("C", ";")], "(\n1a;\n2b;"),
        ("(\n {{I}} {{C}}\n)", [("I", (int[])[]), ("C", ";")], "(\n)"),
        ("{{A}} {{B}}", [("A", 1)], "No value for B."),
        ("{{A}}", [("A", 1), ("B", 2)], "No field for B."),
        ("{{A}} {{B}}", [("A", (int[])[1]), ("B", (int[])[1, 2])], "The lists of A, B differ in length."),
    ];

    [Fact]
    public void TheLibraryFillsEveryFieldOnceOrSaysWhichIsWrong() =>
        Assert.All(Cases, c =>
        {
            string? text = null;
            Exception? fault = Record.Exception(() => text = TextTemplate.Fill(c.Template, c.Fields));
            Assert.Equal(c.Expected, text ?? fault?.Message);
        });

    [Fact]
    public void ThePackagesDoTheSame()
    {
        Outside.RequireWebBuild();
        string web = Path.Combine(Outside.Repository, "web");
        var cases = Cases.Select(c => new object[] { c.Template, c.Fields.ToDictionary() });
        string script = Write(
            "fill.ts",
            $$"""
            import { fill } from '{{web}}/src/core/template.ts';
            const attempt = (given) => { try { return fill(...given); } catch (error) { return error.message; } };
            console.log(JSON.stringify({{JsonSerializer.Serialize(cases)}}.map(attempt)));
            """
        );
        string bundle = Outside.Run($"{web}/node_modules/.bin/esbuild", "esbuild", script, "--bundle"),
            printed = Outside.Run("node", "Node.js", Write("fill.js", bundle));
        Assert.Equal(Cases.Select(c => c.Expected), JsonSerializer.Deserialize<string[]>(printed));
    }
}
