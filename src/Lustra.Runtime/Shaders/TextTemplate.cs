using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;

namespace Lustra.Runtime.Shaders;

/// <summary>
/// Fills in the <c>{{FIELDS}}</c> of shaders, pages and READMEs. <c>template.ts</c> follows the same rules on the web.
/// </summary>
internal static class TextTemplate
{
    private static readonly Regex Field = new(@"\{\{([A-Z0-9_]+)\}\}");

    public static string Read(Assembly home, string resource)
    {
        using var reader = new StreamReader(home.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd();
    }

    /// <summary>
    /// A value is a string, an int, a float, or a list of those. A line with lists is written once for each item, so an
    /// empty list drops it. What is filled in is never searched for fields, so a user's text stays text.
    /// </summary>
    /// <exception cref="ArgumentException">A field has no value, or a value has no field.</exception>
    public static string Fill(string template, params (string Name, object Value)[] fields)
    {
        var values = fields.ToDictionary(field => field.Name, field => field.Value);
        string[] unfilled = [.. NamesIn(template).Except(values.Keys)],
            unknown = [.. values.Keys.Except(NamesIn(template))];
        return unfilled.Length > 0 ? throw new ArgumentException($"No value for {string.Join(", ", unfilled)}.")
            : unknown.Length > 0 ? throw new ArgumentException($"No field for {string.Join(", ", unknown)}.")
            : string.Join('\n', template.Split('\n').SelectMany(line => Repeat(line, values)));
    }

    private static IEnumerable<string> NamesIn(string text) => Field.Matches(text).Select(name => name.Groups[1].Value);

    private static IEnumerable<string> Repeat(string line, Dictionary<string, object> values)
    {
        int[] counts = [.. NamesIn(line).Select(name => values[name]).OfType<IList>().Select(list => list.Count)];
        if (counts.Any(count => count != counts[0]))
        {
            throw new ArgumentException($"The lists of {string.Join(", ", NamesIn(line))} differ in length.");
        }

        return Enumerable
            .Range(0, counts.Length > 0 ? counts[0] : 1)
            .Select(item => Field.Replace(line, name => Text(values[name.Groups[1].Value], item)));
    }

    private static string Text(object value, int item) =>
        value switch
        {
            IList list => Text(list[item], item),
            int whole => whole.ToString(CultureInfo.InvariantCulture),
            float number => ShaderText.Floats(number),
            _ => (string)value,
        };
}
