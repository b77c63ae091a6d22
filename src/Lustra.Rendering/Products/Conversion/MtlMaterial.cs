using System.Globalization;

namespace Lustra.Products.Conversion;

/// <summary>A map of a <c>.mtl</c> file, with the options before its name.</summary>
internal sealed record MtlMap(string File, Vector2 Scale, Vector2 Offset, bool IsClamped, float Strength);

/// <summary>The statements of one material in a Wavefront <c>.mtl</c> file.</summary>
internal sealed class MtlMaterial
{
    // The most values that each option of a map takes.
    private static readonly Dictionary<string, int> Options = new()
    {
        ["-s"] = 3,
        ["-o"] = 3,
        ["-t"] = 3,
        ["-mm"] = 2,
    };

    private readonly Dictionary<string, string> statements = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether Blender wrote it, which has its own formula for <c>Ns</c>.</summary>
    public bool IsBlenders { get; private init; }

    /// <summary>Where its maps' paths start, from the model's folder.</summary>
    public string Folder { get; private init; } = "";

    public static IEnumerable<(string Name, MtlMaterial Material)> Parse(string text, string folder)
    {
        MtlMaterial? current = null;
        foreach (string line in text.Split('\r', '\n'))
        {
            string[] words = line.Trim().Split((char[]?)null, 2, StringSplitOptions.TrimEntries);
            if (words is ["newmtl", var name])
            {
                bool isBlenders = text.StartsWith("# Blender", StringComparison.Ordinal);
                yield return (name, current = new() { IsBlenders = isBlenders, Folder = folder });
            }
            else if (words is [var keyword, var rest])
            {
                current?.statements[keyword] = rest;
            }
        }
    }

    public float? Number(string keyword) => Color(keyword)?.R;

    /// <summary>One number stands for a grey. Null for a spectrum or anything else.</summary>
    public Rgb? Color(string keyword) =>
        Numbers(Words(keyword)) switch
        {
            [var r, var g, var b, ..] => new Rgb(r, g, b),
            [var grey, ..] => new Rgb(grey),
            _ => null,
        };

    /// <summary>The first of these maps that it has.</summary>
    public MtlMap? Map(params string[] keywords)
    {
        if (Array.Find(keywords, statements.ContainsKey) is not { } keyword)
        {
            return null;
        }

        Dictionary<string, string[]> options = [];
        string rest = statements[keyword];
        while (
            rest.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                is [['-', ..] option, .. { Length: > 1 } words]
        )
        {
            int count = Math.Max(Numbers(words[..^1].Take(Options.GetValueOrDefault(option, 1))).Length, 1);
            options[option] = words[..count];
            rest = words[..count].Prepend(option).Aggregate(rest, (text, word) => text[word.Length..].TrimStart());
        }

        Vector2 Pair(string option, float otherwise) =>
            Numbers(options.GetValueOrDefault(option, [])) is [var u, .. var others]
                ? new(u, others.FirstOrDefault(otherwise))
                : new(otherwise);

        string file = rest.Trim('"');
        return new(
            Path.IsPathRooted(file) || file.Contains(':') ? file : Path.Join(Folder, file),
            Pair("-s", 1),
            Pair("-o", 0),
            options.GetValueOrDefault("-clamp") is ["on"],
            Pair("-bm", 1).X
        );
    }

    // Some exporters write numbers in their user's locale.
    private static float[] Numbers(IEnumerable<string> words) =>
        [
            .. words
                .Select(word =>
                    float.TryParse(word.Replace(',', '.'), CultureInfo.InvariantCulture, out float x) ? x : float.NaN
                )
                .TakeWhile(float.IsFinite),
        ];

    private string[] Words(string keyword) =>
        statements.GetValueOrDefault(keyword, "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
}
