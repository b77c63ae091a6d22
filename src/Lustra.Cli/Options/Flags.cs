using System.CommandLine.Parsing;
using System.Globalization;
using Lustra.Runtime;

namespace Lustra.Cli.Options;

/// <summary>
/// Adds arguments and options to a command, and returns them. Their values are read the same under any locale, and
/// their errors say what was expected.
/// </summary>
internal static class Flags
{
    public const string OverwriteName = "--overwrite";

    public const string MaterialHelp =
        "A file, a folder of maps, a preset, or an inline model such as lambert:albedo=0.8";

    public const string MaterialsHelp =
        $"{MaterialHelp}; or a folder of materials, or a pattern such as \"merl/*.binary\"";

    extension(Command command)
    {
        public Argument<string> Input(string name, string description) =>
            command.Added(new Argument<string>(name) { Description = description });

        public Argument<string[]> Inputs(string name, string description) =>
            command.Added(new Argument<string[]>(name) { Description = description, Arity = ArgumentArity.OneOrMore });

        public Option<string> Output(string description, string? fallback = null)
        {
            string usual = fallback is null ? "" : $" [default: {fallback}, numbered if it exists]";
            return command.Added(new Option<string>("--output", "-o"), "PATH", description + usual);
        }

        public Option<string> Path(string name, string shape, string description) =>
            command.Added(new Option<string>(name), shape, description);

        public Option<bool> Switch(string name, string description) =>
            command.Added(new Option<bool>(name) { Arity = ArgumentArity.Zero }, shape: null, description);

        public Option<bool> Json() => command.Switch("--json", "Print JSON");

        public Option<bool> Overwrite() =>
            command.Switch(
                OverwriteName,
                "In the output folder, replace even files that Lustra did not write or that were edited"
            );

        public Option<bool> AverageAzimuth() =>
            command.Switch(
                "--average-azimuth",
                "Make an anisotropic material isotropic, by its mean over all turns about its normal"
            );

        public Option<EnvironmentDetail?> Detail(string scope) =>
            command.Choice<EnvironmentDetail>(
                "--detail",
                $"{scope}: at most 4, 8 or 24 look-ups of the environment [default: high]"
            );

        public Option<string> Layer() =>
            command.Text("--layer", "NAME", "The layer or part of an EXR image [default: its beauty pass]");

        public Option<int?> Threads() =>
            command.Whole("--threads", "How many threads to use [default: one a core]", min: 0, max: 1024);

        public Option<int?> Whole(string name, string description, int min = int.MinValue, int max = int.MaxValue) =>
            command.Value<int?>(name, "N", description, text =>
                int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= min && value <= max
                    ? value
                    : throw new FormatException(
                        min == int.MinValue ? "a whole number" : $"a whole number from {min} to {max}"
                    )
            );

        public Option<float?> Real(string name, string shape, string description) =>
            command.Value<float?>(name, shape, description, text => Number(text));

        public Option<float?> UvScale() =>
            command.Real("--uv-scale", "FACTOR", "Repeat maps this much more often, whatever a sample's real size");

        public Option<string> Text(string name, string shape, string description) =>
            command.Value(name, shape, description, text => text);

        public Option<T?> Choice<T>(string name, string description)
            where T : struct, Enum =>
            command.OneOf<T?>(name, [.. Enum.GetNames<T>().Select(FlagNames.Kebab)], description, i =>
                Enum.GetValues<T>()[i]
            );

        public Option<string> Word(string name, string[] words, string description) =>
            command.OneOf(name, words, description, i => words[i]);

        /// <summary>
        /// An option given at most once. The parser throws a <see cref="FormatException"/> that says what it expected.
        /// </summary>
        public Option<T> Value<T>(string name, string shape, string description, Func<string, T> parse)
        {
            var option = new Option<T>(name) { Arity = ArgumentArity.ExactlyOne };
            option.CustomParser = result => Parse(result, name, result.Tokens[^1].Value, parse);
            return command.Added(option, shape, description);
        }

        public Option<T[]> Repeated<T>(string name, string shape, string description, Func<string, T> parse)
        {
            var option = new Option<T[]>(name) { Arity = ArgumentArity.OneOrMore };
            option.CustomParser = result => [.. result.Tokens.Select(token => Parse(result, name, token.Value, parse))];
            return command.Added(option, shape, $"{description}; may be repeated");
        }

        public Argument<T> Added<T>(Argument<T> argument)
        {
            command.Add(argument);
            return argument;
        }

        private Option<T> Added<T>(Option<T> option, string? shape, string description)
        {
            (option.HelpName, option.Description) = (shape, description);
            command.Add(option);
            return option;
        }

        public Option<T> OneOf<T>(string name, string[] words, string description, Func<int, T> valueAt) =>
            command.Value(name, string.Join('|', words), description, text =>
                Array.FindIndex(words, word => UserText.Matches(word, text)) is >= 0 and var index
                    ? valueAt(index)
                    : throw new FormatException($"one of {string.Join(", ", words)}")
            );
    }

    public static Option<T> AsRequired<T>(this Option<T> option)
    {
        option.Required = true;
        return option;
    }

    public static Argument<T> AsOptional<T>(this Argument<T> argument)
    {
        argument.Arity = new(0, argument.Arity.MaximumNumberOfValues);
        return argument;
    }

    /// <summary>Those of the options that are on the command line.</summary>
    public static Option[] Given(this ParseResult parsed, params Option[] options) =>
        Array.FindAll(options, option => parsed.GetResult(option) is { Implicit: false });

    /// <summary>Throws if one of the options is given, since the flag that they qualify is not.</summary>
    public static void RefuseWithout(this ParseResult parsed, string needed, params Option[] options)
    {
        if (parsed.Given(options) is [var stray, ..])
        {
            throw new LustraException($"{stray.Name} needs {needed}. Leave it out.");
        }
    }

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
