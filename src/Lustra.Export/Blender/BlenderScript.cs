using System.Buffers.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Lustra.Export.Blender;

/// <summary>One Python file with the modules that build a material, its document and its maps.</summary>
internal static partial class BlenderScript
{
    // Of engines/blender, each after those that it imports.
    private static readonly string[] Modules =
    [
        "document.py",
        "graph.py",
        "flakes.py",
        "finish.py",
        "lobes.py",
        "placement.py",
        "nodes.py",
        "slots.py",
    ];

    public static ExportFile Of(JsonObject document, ExportFile[] maps)
    {
        JsonObject files = [];
        foreach (ExportFile map in maps)
        {
            files[map.Name] = Base64Url.EncodeToString(map.Bytes.Span);
        }

        // The default encoder escapes every quote and control character, so a name cannot leave Python's string.
        string[] parts =
        [
            .. Modules.Select(module => Template.Fill(module)),
            Template.Fill("script.py", ("DOCUMENT", document.ToJsonString()), ("FILES", files.ToJsonString())),
        ];
        return new(
            "lustra_material.py",
            "# Builds a material from Lustra. Run this file, or install it as an add-on.\n\n"
                + RelativeImport().Replace(string.Join("\n\n", parts), "")
        );
    }

    [GeneratedRegex(@"^from \.\w+ import .*\n", RegexOptions.Multiline)]
    private static partial Regex RelativeImport();
}
