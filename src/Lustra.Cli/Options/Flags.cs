using System.CommandLine.Parsing;
using System.Globalization;
using Lustra.Runtime;

namespace Lustra.Cli.Options;

/// <summary>
/// Makes options whose values are read the same under any locale, and whose errors say what was expected.
/// </summary>
internal static class Flags
{
    public const string OverwriteName = "--overwrite";

    public const string MaterialHelp =
        "A file, a folder of maps, a preset, or an inline model such as lambert:albedo=0.8";

    public const string MaterialsHelp =
        $"{MaterialHelp}; or a folder of materials, or a pattern such as \"merl/*.binary\"";

    public static Option<string> Output(string description, string? fallback = null) =>
        new("--output", "-o")
        {
            Description = fallback is null
                ? description
                : $"{description} [default: {fallback}, numbered if it exists]",
            HelpName = "PATH",
        };

    public static Option<string> Path(string name, string shape, string description) =>
        new(name) { Description = description, HelpName = shape };

    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<bool> Json() => Switch("--json", "Print JSON");

    public static Option<bool> Overwrite() =>
        Switch(OverwriteName, "In the output folder, replace even files that Lustra did not write or that were edited");

    public static Option<bool> AverageAzimuth() =>
        Switch(
            "--average-azimuth",
            "Make an anisotropic material isotropic, by its mean over all turns about its normal"
        );

    public static Option<EnvironmentDetail?> Detail(string scope) =>
        Choice<EnvironmentDetail>(
            "--detail",
            $"{scope}: at most 4, 8 or 24 look-ups of the environment [default: high]"
        );

    public static Option<int?> Threads() =>
        Whole("--threads", "How many threads to use [default: one a core]", min: 0, max: 1024);

    public static Option<int?> Whole(string name, string description, int min = int.MinValue, int max = int.MaxValue) =>
        Value<int?>(name, "N", description, text =>
            int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= min && value <= max
                ? value
                : throw new FormatException(
                    min == int.MinValue ? "a whole number" : $"a whole number from {min} to {max}"
                )
        );

    public static Option<float?> Real(string name, string shape, string description) =>
        Value<float?>(name, shape, description, text => Number(text));

    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum =>
        OneOf<T?>(name, [.. Enum.GetNames<T>().Select(FlagNames.Kebab)], description, i => Enum.GetValues<T>()[i]);

    public static Option<string> Word(string name, string[] words, string description) =>
        OneOf(name, words, description, i => words[i]);

    /// <summary>
    /// An option given at most once. The parser throws a <see cref="FormatException"/> that says what it expected.
    /// </summary>
    public static Option<T> Value<T>(string name, string shape, string description, Func<string, T> parse) =>
        new(name)
        {
            Description = description,
            HelpName = shape,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result => Parse(result, name, result.Tokens[^1].Value, parse),
        };

    public static Option<T[]> Repeated<T>(string name, string shape, string description, Func<string, T> parse) =>
        new(name)
        {
            Description = $"{description}; may be repeated",
            HelpName = shape,
            Arity = ArgumentArity.OneOrMore,
            CustomParser = result => [.. result.Tokens.Select(token => Parse(result, name, token.Value, parse))],
        };

    public static float Number(string text) =>
        float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out float value) && float.IsFinite(value)
            ? value
            : throw new FormatException("a number, with a point for decimals");

    /// <summary>One number for a grey, or <c>r/g/b</c>.</summary>
    public static Rgb Color(string text) =>
        Array.ConvertAll(text.Split('/'), Number) switch
        {
            [>= 0 and var grey] => new(grey),
            [>= 0 and var r, >= 0 and var g, >= 0 and var b] => new(r, g, b),
            _ => throw new FormatException("a number or r/g/b, none of them negative"),
        };

    /// <summary>Splits at commas, and fills in what was left off the end from <paramref name="defaults"/>.</summary>
    public static string[] Parts(string text, string shape, int required, params string[] defaults) =>
        text.Split(',') is var parts && parts.Length >= required && parts.Length <= required + defaults.Length
            ? [.. parts, .. defaults[(parts.Length - required)..]]
            : throw new FormatException(shape);

    private static Option<T> OneOf<T>(string name, string[] words, string description, Func<int, T> valueAt) =>
        Value(name, string.Join('|', words), description, text =>
            Array.FindIndex(words, word => UserText.Matches(word, text)) is >= 0 and var index
                ? valueAt(index)
                : throw new FormatException($"one of {string.Join(", ", words)}")
        );

    private static T Parse<T>(ArgumentResult result, string name, string text, Func<string, T> parse)
    {
        try
        {
            return parse(text);
        }
        catch (Exception e) when (e is FormatException or LustraException)
        {
            string problem = (e as LustraException)?.Diagnostic.WithFlags() ?? $"expected {e.Message}.";
            result.AddError($"{name} '{UserText.Excerpt(text)}': {problem}");
            return default!;
        }
    }
}
