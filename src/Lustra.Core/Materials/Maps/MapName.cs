using System.Globalization;
using System.Text.RegularExpressions;

namespace Lustra.Materials.Maps;

/// <summary>
/// One way to read an image's name. There may be several: <c>rusty_metal_rough</c> is the roughness of "rusty metal",
/// or a packed map of "rusty".
/// </summary>
/// <param name="Path">From the folder.</param>
/// <param name="Material">The words that are left without the role, the size, the variant and the like.</param>
/// <param name="Word">The role; null for a reading with none, as of a preview.</param>
internal sealed partial record MapName(string Path, string Material, MapWord? Word)
{
    private const int LongestPhrase = 5,
        MaxJoints = 12;

    private static readonly string[] Fillers = ["map", "tex", "texture"];

    /// <summary>Whether the role ends the name, as it most often does.</summary>
    public bool IsLast { get; private init; }

    public string? Size { get; private init; }

    /// <summary>The width in pixels that its size word, such as 2k, stands for.</summary>
    public int Side =>
        Size == "hires" ? int.MaxValue
        : Size is null ? 0
        : int.Parse([.. Size.TakeWhile(char.IsAsciiDigit)], CultureInfo.InvariantCulture)
            * (Size[^1] == 'k' ? 1024 : 1);

    public string? Variant { get; private init; }

    /// <summary>Its number as a UDIM tile.</summary>
    public string? Tile { get; private init; }

    /// <summary>Poliigon's METALNESS or SPECULAR.</summary>
    public string? Workflow { get; private init; }

    public bool HasUnrealPrefix => System.IO.Path.GetFileName(Path).StartsWith("T_", StringComparison.Ordinal);

    /// <summary>Its words in lower case, with an underscore between them.</summary>
    public static string Normalized(string text) => string.Join('_', WordsOf(text));

    public static bool IsSize(string name) => Marks().Match(name).Groups["size"].Length == name.Length;

    /// <summary>Whether its likeliest reading is as a map that some model here takes.</summary>
    public static bool HasUse(string path) =>
        ReadingsOf(path).First().Word?.Parts[0].Role is not (null or MapRole.Other);

    public static bool IsPreview(string path) => WordsOf(FileNames.Stem(path)).Intersect(MapWord.Previews).Any();

    /// <summary>The reading with no role. A size may be the name of its folder.</summary>
    public static MapName PlainOf(string path)
    {
        MapName name = Parse(path, FileNames.Stem(path))[^1];
        return name with { Size = name.Size ?? path.Split('/')[..^1].LastOrDefault(IsSize)?.ToLowerInvariant() };
    }

    /// <summary>Every reading, the likeliest first: a joined name, a later role, and then a longer one.</summary>
    public static IEnumerable<MapName> ReadingsOf(string path) =>
        [.. Joined(path, FileNames.Stem(path), most: 3), .. Parse(path, FileNames.Stem(path))];

    /// <summary>Whether the two may be maps of one variant of a material.</summary>
    public bool GoesWith(MapName other) =>
        Agree(Variant, other.Variant) && Agree(Tile, other.Tile) && Agree(Workflow, other.Workflow);

    private static MapName[] Parse(string path, string stem)
    {
        MatchCollection marks = Marks().Matches(stem);
        string? Mark(string kind) =>
            marks.Select(mark => mark.Groups[kind]).FirstOrDefault(group => group.Success)?.Value.ToLowerInvariant();

        string[] words = WordsOf(Marks().Replace(stem, "_"));
        var plain = new MapName(path, Join(words), null)
        {
            Size = Mark("size"),
            Variant = Mark("variant")?.TrimStart('0'),
            Tile = Mark("tile"),
        };
        MapName[] marked = Workflows().IsMatch(stem)
            ? [.. WithRoles(plain with { Workflow = words[^1] }, words[..^1])]
            : [];
        return [.. marked, .. WithRoles(plain, words), plain];
    }

    // Blender packs images for glTF, and joins their names: pan_metallic-pan_roughness.
    private static IEnumerable<MapName> Joined(string path, string stem, int most) =>
        from joint in Enumerable.Range(0, most > 1 ? stem.Length : 0).Where(i => stem[i] is '-' or '+').Take(MaxJoints)
        let lefts = Array.FindAll(Parse(path, stem[..joint]), name => name is { Word: not null, Material.Length: > 0 })
        where lefts.Length > 0
        from right in Joined(path, stem[(joint + 1)..], most - 1)
            .Concat(Parse(path, stem[(joint + 1)..]))
            .Take(MaxJoints)
        from left in lefts
        where right.Word is not null && left.Material == right.Material
        let word = MapWord.Join(left.Word!, right.Word!)
        where word is not null
        select left with
        {
            Word = word,
        };

    private static string[] WordsOf(string text) =>
        [.. Words().Matches(text).Select(word => word.Value.ToLowerInvariant())];

    private static bool Agree(string? one, string? other) => one is null || other is null || one == other;

    private static string Join(IEnumerable<string> words) =>
        string.Join('_', words.Where(word => !Fillers.Contains(word)));

    private static IEnumerable<MapName> WithRoles(MapName plain, string[] words)
    {
        for (int end = words.Length; end > 0; end--)
        {
            // A number after the role is a variant, but for the 16 bits of NRM16.
            string? number = end < words.Length && words[end].All(char.IsAsciiDigit) ? words[end] : null;
            string[] rest = words[(number is null ? end : end + 1)..];
            for (int start = Math.Max(end - LongestPhrase, 0); start < end; start++)
            {
                if (
                    MapWord.Find(string.Concat(words[start..end])) is { } word
                    && (!word.IsLetters || MayBeLetters(word, start, rest))
                )
                {
                    yield return plain with
                    {
                        Material = Join([.. words[..start], .. rest]),
                        Word = word,
                        IsLast = Join(rest).Length == 0,
                        Variant = number is null or "16" ? plain.Variant : number.TrimStart('0'),
                    };
                }
            }
        }

        // A final a, b, c or e more often numbers a variant than names a role.
        bool MayBeLetters(MapWord word, int start, string[] rest) =>
            start > 0 && rest.Length == 0 && (plain.HasUnrealPrefix || word.Text is not ("a" or "b" or "c" or "e"));
    }

    [GeneratedRegex(@"\d+|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|[\p{L}\p{M}\p{S}]+")]
    private static partial Regex Words();

    [GeneratedRegex(
        @"(?<=[._])(?<tile>10(?!00|24)\d\d)$|(?:(?<!\d)(?<size>[0-9]{1,2}k)"
            + @"|(?<![^\W_])(?:(?<size>128|256|512|1024|2048|4096|8192|16384|[0-9]{2,5}(?:x[0-9]{2,5}|px)|hires)"
            + @"|(?:srgb|raw|linear)(?=$|[._]10\d\d$)"
            + @"|lod_?\d|var_?(?<variant>\d+)|jpe?g|png|exr|tiff?|\d+_?bit))(?![^\W_])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Marks();

    [GeneratedRegex(@"(\dK|HIRES)_(METALNESS|SPECULAR)$")]
    private static partial Regex Workflows();
}
