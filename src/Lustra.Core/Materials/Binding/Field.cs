using System.Text.Json;
using System.Text.Json.Nodes;

namespace Lustra.Materials.Binding;

/// <summary>A JSON value, or the lack of one, with its file or inline text and its path there for messages.</summary>
internal readonly record struct Field(JsonNode? Node, string Source, string Path = "")
{
    public Field this[string key] =>
        new(
            (Node as JsonObject)?.FirstOrDefault(pair => Names.Match(pair.Key, key)).Value,
            Source,
            Path.Length == 0 ? key : $"{Path}.{key}"
        );

    public bool IsText => Node?.GetValueKind() == JsonValueKind.String;

    /// <summary>The number, if this is one in quotes.</summary>
    public double? QuotedNumber => IsText ? TextNumber.ParseStrictly((string)Node!) : null;

    public Field[] Items()
    {
        var (source, path) = (Source, Path);
        return [.. Node!.AsArray().Select((item, index) => new Field(item, source, $"{path}[{index}]"))];
    }

    public LustraException Error(Phrase problem, Code code = Code.BadModel) =>
        new(
            Path.Length == 0
                ? new Diagnostic(code, Source, problem)
                : new Diagnostic(code, Source, $"at '{Path}', {problem}") { Field = Path }
        );

    public LustraException Mismatch(string expected) =>
        Error(
            $"there is {(Node is null ? "nothing" : Wording.Excerpt(Node.ToJsonString(), 40))} where {expected} "
                + $"belongs. Write one."
        );

    public string Text(string expected) => IsText ? (string)Node! : throw Mismatch(expected);

    public double Number(string expected) =>
        Node?.GetValueKind() == JsonValueKind.Number ? (double)Node : QuotedNumber ?? throw Mismatch(expected);

    /// <summary>The index of the word.</summary>
    public int Choice(string[] choices)
    {
        string text = Text($"one of {string.Join(", ", choices)}");
        return Array.FindIndex(choices, choice => Names.Match(choice, text)) is >= 0 and var index
            ? index
            : throw Error(
                $"'{Wording.Excerpt(text)}' is not one of {string.Join(", ", choices)}. "
                    + $"Did you mean '{Wording.Nearest(text, choices)}'?"
            );
    }

    /// <summary>Fails on a key that is not listed, or that is there twice in different spellings.</summary>
    public void RefuseUnknownKeys(string owner, string[] keys, string? unlisted = null)
    {
        var seen = new HashSet<string>();
        foreach (string key in (Node as JsonObject)?.Select(pair => pair.Key) ?? [])
        {
            string known = keys.Append(unlisted).FirstOrDefault(name => name is not null && Names.Match(name, key))
                ?? throw Error(ModelBinder.UnknownParameter(owner, key, keys));
            if (!seen.Add(known))
            {
                throw Error($"'{known}' is given twice. Give it once.");
            }
        }
    }
}
