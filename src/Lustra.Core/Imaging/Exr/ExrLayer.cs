using System.Text.RegularExpressions;

namespace Lustra.Imaging.Exr;

internal enum ExrColorModel
{
    Rgb,
    LuminanceChroma,
    Xyz,
    Grey,
}

/// <summary>Channels of one part that make a picture together.</summary>
/// <param name="Part">The part.</param>
/// <param name="Name">The part's name and the channels' prefix.</param>
/// <param name="Model">What the channels are.</param>
/// <param name="Sources">The channel that feeds each of the four components, or -1.</param>
internal sealed partial record ExrLayer(ExrHeader Part, string Name, ExrColorModel Model, int[] Sources)
{
    private const string Unnamed = "default";

    private static readonly (ExrColorModel Model, string[] Names)[] Models =
    [
        (ExrColorModel.Rgb, ["R", "G", "B"]),
        (ExrColorModel.Rgb, ["red", "green", "blue"]),
        (ExrColorModel.LuminanceChroma, ["RY", "Y", "BY"]),
        (ExrColorModel.Xyz, ["X", "Y", "Z"]),
        (ExrColorModel.Grey, ["Y", "Y", "Y"]),
    ];

    // Renderers' names for the beauty pass, the most certain first.
    private static readonly string[] Beauty = $"composite beauty {Unnamed} rgba rgb combined final c ci main".Split(
        ' '
    );

    /// <summary>In a named layer, X, Y and Z are a normal or a position.</summary>
    public bool IsColor =>
        Model is ExrColorModel.Rgb or ExrColorModel.LuminanceChroma
        || (Model == ExrColorModel.Xyz && Rank < Beauty.Length);

    // Its index in Beauty, or that list's length if it has none. Blender's Composite.Combined ranks first.
    private int Rank
    {
        get
        {
            string[] words = Automatic().IsMatch(Name) ? [Unnamed] : Name.ToLowerInvariant().Split('.');
            int rank = Array.IndexOf(Beauty, words[^1]);
            return rank < 0 ? Beauty.Length
                : words[0] == Beauty[0] ? 0
                : rank;
        }
    }

    /// <summary>
    /// The layer that is asked for, or else the beauty pass, with a note of the layers that are skipped.
    /// </summary>
    public static ExrLayer Choose(InputFile file, List<ExrHeader> parts, string? wanted, List<LustraWarning> warnings)
    {
        ExrLayer[] all = [.. parts.SelectMany(Of)];
        if (all.Length == 0)
        {
            throw file.Unsupported("EXR without the channels R, G and B, or Y", "Save it as RGB.");
        }

        static string Names(IEnumerable<ExrLayer> layers) =>
            Wording.List(layers.Select(layer => $"'{Wording.Excerpt(layer.Name)}'"));
        if (wanted is not null)
        {
            ExrLayer[] near = Array.FindAll(all, layer =>
                layer.Name.Split('.').Contains(wanted, StringComparer.OrdinalIgnoreCase)
            );
            return Array.Find(all, layer => layer.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                ?? (near.Length == 1 ? near[0] : null)
                ?? throw file.Error(
                    Code.BadOption,
                    $"{ImageOption.Layer} names none of its layers. Choose from {Names(all)}."
                );
        }

        ExrLayer[] colors = [.. all.Where(layer => layer.IsColor || layer.Rank < Beauty.Length).DefaultIfEmpty(all[0])];
        ExrLayer best = colors.MinBy(layer => (!layer.IsColor, layer.Rank))!;
        bool isClear = best.Rank == Beauty.Length
            ? all.Count(layer => layer.IsColor == best.IsColor) == 1
            : Automatic().IsMatch(best.Name) || colors.Count(layer => layer.Rank == best.Rank) == 1;
        if (!isClear)
        {
            throw file.Error(
                Code.Ambiguous,
                $"none of its layers is clearly the beauty pass: {Names(all)}. "
                    + $"Choose one with {ImageOption.Layer}, or save that one alone."
            );
        }

        if (all.Length > 1)
        {
            warnings.Add(
                LustraWarning.Decision(
                    Code.LayersDropped,
                    $"as its beauty pass, the layer {Names([best])} is read, and not "
                        + $"{Names(all.Where(layer => layer != best))}. {ImageOption.Layer} chooses another."
                )
            );
        }

        return best;
    }

    private static IEnumerable<ExrLayer> Of(ExrHeader part)
    {
        foreach (var group in part.Channels.Index().GroupBy(channel => channel.Item.Prefix))
        {
            int Find(string suffix) =>
                group
                    .Where(c => c.Item.Suffix.Equals(suffix, StringComparison.OrdinalIgnoreCase))
                    .Select(c => c.Index)
                    .FirstOrDefault(-1);

            string prefix = group.Key.TrimEnd('.'),
                name = NameOf(part.Name, prefix);
            if (Array.Find(Models, model => model.Names.All(suffix => Find(suffix) >= 0)) is (var found, { } names))
            {
                yield return new(part, name, found, [.. names.Select(Find), Math.Max(Find("A"), Find("alpha"))]);
            }
            else if (group.ToArray() is [var (only, channel)] && (part.Channels.Count == 1 || prefix.Length > 0))
            {
                yield return new(
                    part,
                    name == Unnamed ? channel.Name : name,
                    ExrColorModel.Grey,
                    [only, only, only, -1]
                );
            }
        }
    }

    private static string NameOf(string part, string prefix) =>
        prefix.Length == 0 ? (part.Length == 0 ? Unnamed : part)
        : prefix.StartsWith(part, StringComparison.Ordinal) || Automatic().IsMatch(part) ? prefix
        : $"{part}.{prefix}";

    // Names that a writer generates, or that only name the eye of a stereo pair. The first such part is the main one.
    [GeneratedRegex(@"^((subimage|part|image)[ _]?\d+|(rgba[._])?(left|right))$", RegexOptions.IgnoreCase)]
    private static partial Regex Automatic();
}
