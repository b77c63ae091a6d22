using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Lustra.Reflectance.Models;

namespace Lustra.Materials.Binding;

/// <summary>
/// Turns <c>name:key=value,key=r/g/b</c> into the JSON that a file would hold. A key goes to the latest term that has
/// it and still lacks it, so <c>distribution=ggx,alpha=0.2</c> needs no brackets. Models joined by <c>+</c> are summed.
/// </summary>
internal static partial class InlineModel
{
    private const StringSplitOptions Trimmed = StringSplitOptions.TrimEntries;

    public static JsonObject Parse(string text, string source)
    {
        JsonObject[] lobes = [.. Split(text).Select(part => ParseOne(part, source))];
        return lobes is [var only] && !only.ContainsKey(Sum.Weight.Name)
            ? only
            : new() { ["model"] = "sum", ["lobes"] = new JsonArray(lobes) };
    }

    /// <summary>The models of a sum, or the one model.</summary>
    public static string[] Split(string text) => ModelSeparator().Split(text);

    // A plus that is not an exponent's sign or part of a file's name.
    [GeneratedRegex(@"\+(?=\s*[A-Za-z][\w-]*\s*(?::|\+|$))")]
    private static partial Regex ModelSeparator();

    private static JsonObject ParseOne(string text, string source)
    {
        string[] halves = text.Split(':', 2, Trimmed);
        (string Key, string Value)[] pairs = Pairs(halves.ElementAtOrDefault(1) ?? "", source);
        if (Presets.Find(halves[0]) is { } preset)
        {
            return PresetKeys.Apply(Parse(preset.Model, source), pairs, source, preset.Name);
        }

        List<InlineScope> scopes = [InlineScope.Open(ModelCatalog.All, halves[0], Sum.Weight.Name)];
        foreach (var (key, value) in pairs)
        {
            while (!Assign(scopes, key, value))
            {
                if (!OpenDefaultTerm(scopes, key))
                {
                    throw Unplaced(scopes, key, source);
                }
            }
        }

        return scopes[0].Json;
    }

    private static (string Key, string Value)[] Pairs(string text, string source) =>
        Array.ConvertAll(text.Split(',', Trimmed | StringSplitOptions.RemoveEmptyEntries), pair =>
            pair.Split('=', 2, Trimmed) is [var key, var value]
                ? (key, value)
                : throw new LustraException(
                    Code.BadModel,
                    source,
                    $"'{Wording.Excerpt(pair)}' is not of the form name=value. "
                        + $"Write decimals with a point, and colours as r/g/b."
                )
        );

    private static bool Assign(List<InlineScope> scopes, string key, string value)
    {
        if (scopes.FindLast(scope => scope.Accepts(key)) is not { } scope)
        {
            return false;
        }

        Parameter? parameter = scope.Definition?.Find(key);
        if (parameter is TermParameter term && InlineScope.NamesTerm(term, value))
        {
            Push(scopes, scope.Add(term, value));
        }
        else if (parameter is ListParameter list)
        {
            Push(scopes, scope.Add(list, value, key: "material"));
        }
        else
        {
            scope.Json[parameter?.Name ?? scope.Weight!] = InlineScope.ParseValue(parameter, value);
        }

        return true;
    }

    // A key may belong to a term that was left at its default, or to a term of that one, or start another item of a
    // list.
    private static bool OpenDefaultTerm(List<InlineScope> scopes, string key)
    {
        foreach (InlineScope scope in Enumerable.Reverse(scopes).ToArray())
        {
            if (scope.Terms.FirstOrDefault(term => scope.Accepts(term.Name) && DefaultOffers(term, key)) is { } term)
            {
                Push(scopes, scope.Add(term, term.Default));
                return true;
            }
        }

        return false;
    }

    private static bool DefaultOffers(TermParameter term, string key) =>
        InlineScope.Open(term.Catalog, term.Default, (term as ListParameter)?.Weight.Name) is var scope
        && (scope.Accepts(key) || scope.Terms.Any(inner => DefaultOffers(inner, key)));

    // Once a list moves on, its earlier items take no more keys.
    private static void Push(List<InlineScope> scopes, InlineScope next)
    {
        scopes.RemoveAll(scope => scope.Json.Parent is JsonArray list && list == next.Json.Parent);
        scopes.Add(next);
    }

    private static LustraException Unplaced(List<InlineScope> scopes, string key, string source)
    {
        if (scopes.Find(scope => scope.Definition is null && scope.Json.ContainsKey(scope.Catalog.Key)) is { } unknown)
        {
            string name = (string)unknown.Json[unknown.Catalog.Key]!;
            return new(Code.BadModel, source, $"{ModelBinder.UnknownName(unknown.Catalog, name)}");
        }

        Parameter[] open = [.. scopes.SelectMany(scope => scope.Definition?.Parameters ?? [])];
        IEnumerable<Parameter> defaults = open.OfType<TermParameter>()
            .SelectMany(term => term.Catalog.Find(term.Default)?.Parameters ?? []);
        string[] names = [.. open.Concat(defaults).Select(parameter => parameter.Name)];
        return new(
            Code.BadModel,
            source,
            names.Any(name => Names.Match(name, key))
                ? $"'{Wording.Excerpt(key)}' is given twice. Give it once."
                : ModelBinder.UnknownParameter(scopes[0].Definition!.Name, key, names)
        );
    }
}
