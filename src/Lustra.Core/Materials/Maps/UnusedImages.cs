using System.Collections.ObjectModel;

namespace Lustra.Materials.Maps;

/// <summary>Says which images of a folder were not needed, and which were lost.</summary>
internal static class UnusedImages
{
    public static void Report(MapCandidate chosen, MapCandidate[] all, IEnumerable<string> left, MaterialLoader loader)
    {
        // An image is no loss if another stands for it, or if it belongs to another material.
        HashSet<string> spare =
        [
            .. all.Where(other => other != chosen && other.Standing > Standing.Stray).SelectMany(other => other.Paths),
            .. chosen.Paths.Where(path => chosen.Document is not null || MapName.HasUse(path)),
            .. left.Where(MapName.IsPreview),
        ];
        ILookup<bool, string> unused = left.ToLookup(spare.Contains);
        string[] others =
        [
            .. all.Where(other => other.Identity != chosen.Identity && other.Standing > Standing.Stray)
                .Select(other => $"{other}"),
        ];
        if (unused[true].Any() || others.Length > 0)
        {
            Phrase problem = others.Length > 0 ? $"{chosen} is read, and not {Wording.List(others)}. " : "";
            if (unused[true].Any())
            {
                problem += $"Each map is read once, in the first variant and the largest size within the limits, "
                    + $"so these are not needed: {new FileList([.. unused[true]])}. ";
            }

            problem += $"{LoadOption.Maps} chooses a material, a variant or a size by words of its name.";
            loader.Decide(Code.MapsChosen, problem);
        }

        if (unused[false].Any())
        {
            loader.Warn(
                Code.ImagesUnused,
                $"a BRDF has no place for these images, or nothing tells what they hold: "
                    + $"{new FileList([.. unused[false]])}."
            );
        }
    }

    // As an argument it is a list, from which the viewer learns which files are accounted for.
    private sealed class FileList(string[] paths) : ReadOnlyCollection<string>(paths)
    {
        public override string ToString() => MapFolder.Names(this, most: 200);
    }
}
