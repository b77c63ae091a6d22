using System.Text.Json;
using System.Text.Json.Nodes;
using Lustra.Cli.Options;

namespace Lustra.Cli.Viewer;

/// <summary>A <see cref="LustraWarning"/> as the page gets it, in the words of the command's flags.</summary>
internal sealed record Note(string Text, bool IsDecision)
{
    public static Note[] Of(IEnumerable<LustraWarning> warnings) =>
        [.. warnings.Select(warning => new Note(FlagNames.Translate(warning.Message), warning.IsDecision)).Distinct()];

    public static JsonNode? ToJson(IEnumerable<LustraWarning> warnings) =>
        JsonSerializer.SerializeToNode(Of(warnings), ViewerJson.Default.NoteArray);

    public override string ToString() => $"{(IsDecision ? "Note" : "Warning")}: {Text}";
}
