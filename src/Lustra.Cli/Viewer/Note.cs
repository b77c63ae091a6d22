using System.Text.Json;
using System.Text.Json.Nodes;
using Lustra.SphereSets;

namespace Lustra.Cli.Viewer;

/// <summary>A <see cref="LustraWarning"/> as the page gets it.</summary>
internal sealed record Note(string Text, bool IsDecision)
{
    public static Note[] Of(IEnumerable<LustraWarning> warnings) =>
        [.. warnings.Select(warning => new Note(Word(warning), warning.IsDecision)).Distinct()];

    public static JsonNode? ToJson(Note[] notes) => JsonSerializer.SerializeToNode(notes, ViewerJson.Default.NoteArray);

    /// <summary>Formats a diagnostic, naming options by the page's controls or else by the command's flags.</summary>
    public static string Word(Diagnostic diagnostic) =>
        diagnostic
            .Replace(part =>
                part is not OptionName { Member: nameof(BakeOptions.MaxBytes) } budget ? part
                : budget.Value is null ? "budget"
                : $"a budget of {budget.Value} bytes"
            )
            .WithFlags();

    public override string ToString() => $"{(IsDecision ? "Note" : "Warning")}: {Text}";
}
