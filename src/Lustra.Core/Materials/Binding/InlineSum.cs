using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Lustra.Reflectance.Models;

namespace Lustra.Materials.Binding;

/// <summary>
/// Reads a sum in which some parts are files, as in <c>paint.binary:weight=0.9+ggx:f0=0.04</c>. A plus may also be part
/// of a name or of a number, so the disk has a say in where the parts end.
/// </summary>
internal static partial class InlineSum
{
    private const int MaxPieces = 64;

    /// <summary>Null unless the text is such a sum.</summary>
    public static JsonObject? Parse(string text, string source, Func<string, bool> isMaterial)
    {
        string[] pieces = text.Split('+');
        if (pieces.Length is 1 or > MaxPieces)
        {
            return null;
        }

        bool Exists(string part) =>
            PathOf(part) is [_, ..] path && ImageFormat.FromPath(path) is null && isMaterial(path);

        List<(string Text, bool IsFile)> parts = [];
        for (int start = 0, end; start < pieces.Length; start = end)
        {
            end = Enumerable.Range(start + 1, pieces.Length - start).LastOrDefault(i => Exists(Join(pieces[start..i])));
            bool isFile = end > 0;
            end = Math.Max(end, start + 1);
            string part = Join(pieces[start..end]);
            if (
                parts is [.., (var before, false)]
                && (isMaterial($"{before.Split('=')[^1]}+{part.Split(',')[0]}") || !(isFile || LooksLikeFile(part)))
            )
            {
                parts[^1] = ($"{before}+{part}", false);
            }
            else
            {
                parts.Add((part, isFile || LooksLikeFile(part)));
            }
        }

        // If no part is an existing file, the text is no sum of files.
        return
            parts.Count > 1
            && parts.Any(part => part.IsFile)
            && parts.Any(part => Exists(part.Text) || IsModel(part.Text))
            ? new()
            {
                ["model"] = Sum.Definition.Name,
                ["lobes"] = new JsonArray([
                    .. parts.Select(part => part.IsFile ? Reference(part.Text) : InlineModel.Parse(part.Text, source)),
                ]),
            }
            : null;
    }

    private static string Join(string[] pieces) => string.Join('+', pieces);

    private static string PathOf(string part) => Weight().Replace(part, "").Trim();

    private static bool IsModel(string part) =>
        part.Split(':', '+')[0].Trim() is var name
        && (ModelCatalog.All.Find(name) is not null || Presets.Find(name) is not null);

    private static bool LooksLikeFile(string part) =>
        PathOf(part) is var path
        && !path.Contains('=')
        && FileNames.Extension(path) is ['.', >= 'a' and <= 'z', ..]
        && ImageFormat.FromPath(path) is null;

    private static JsonObject Reference(string part)
    {
        JsonObject lobe = new() { ["material"] = PathOf(part) };
        if (Weight().Match(part) is { Success: true } weight)
        {
            lobe[Sum.Weight.Name] = InlineScope.ParseValue(Sum.Weight, weight.Groups[1].Value.Trim());
        }

        return lobe;
    }

    [GeneratedRegex(@":\s*weight\s*=([^=:]*)$", RegexOptions.IgnoreCase)]
    private static partial Regex Weight();
}
