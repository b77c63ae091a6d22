using Lustra.Files;
using Lustra.Imaging;

namespace Lustra.Materials.Maps;

/// <summary>Finds the maps of one material in a folder, and says which images it passed over.</summary>
internal static class MapFolder
{
    // Poly Haven's archives keep their maps one level down, and Aittala's two.
    private static readonly string[] Places = ["", "textures", "Textures", "out/reverse"];

    public static bool HoldsMaps(string folder) => Directory.Exists(folder) && SetsIn(ImagesIn(folder)).Count > 0;

    public static MapModel Read(string folder, MaterialLoader loader, LoadOptions options)
    {
        string[] images = ImagesIn(folder),
            wanted =
                options.Maps?.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];
        List<MapSet> sets = SetsIn(images);
        if (sets.Count == 0)
        {
            string only = images.Length > 0 ? $" that Lustra knows by name and can read, only {Names(images)}" : "";
            throw new LustraException(
                $"{folder}: the folder holds no maps{only}. "
                    + "Name them as in wood_diff_1k.jpg, _rough, _metal and _nor_gl, or Wood_Color.png, _Roughness "
                    + "and _NormalGL."
            );
        }

        int Matches(MapSet set) => wanted.Count(word => set.Maps.Any(map => MapSet.Mentions(map.Path, word)));
        MapSet chosen = sets.MaxBy(set =>
            (
                Matches(set),
                wanted.Any(word => MapName.Normalized(word) == set.Name),
                set.HasColor,
                set.RoleCount
            )
        )!;
        if (Matches(chosen) < wanted.Length)
        {
            throw new LustraException(
                $"{folder}: no material's maps have '{Wording.Excerpt(options.Maps!)}' in their names. "
                    + $"Give {OptionNames.MapChoice} words from {Names(images)}."
            );
        }

        string[] tiles = [.. chosen.Maps.Select(map => map.Tile).OfType<string>().Distinct()];
        if (tiles.Length > 1 && !tiles.Intersect(wanted).Any())
        {
            throw new LustraException(
                $"{folder}: maps in several UDIM tiles ({Wording.List(tiles)}) are unsupported. "
                    + $"Read one of them, as with {OptionNames.MapChoice} {tiles[0]}."
            );
        }

        var model = new MapModel(folder, chosen.Pick(wanted), loader, options.Normals);
        if (images.Except(model.Uses.Select(use => use.File)).ToArray() is [_, ..] unused)
        {
            string others = Wording.List(
                sets.Where(set => set != chosen && (set.HasColor || set.RoleCount > 1)).Select(set => $"{set}")
            );
            loader.Warn(
                new(
                    "images-unused",
                    (others.Length > 0 ? $"it holds several materials; {chosen} is read, and not {others}. So " : "")
                        + $"these images are not used: {Names(unused, most: 200)}. {OptionNames.MapChoice} chooses "
                        + "among materials, variants and sizes by words of their names."
                )
            );
        }

        return model;
    }

    private static string Names(string[] paths, int most = 12) =>
        Wording.List(paths.Select(path => Wording.Excerpt(path, 255)), most);

    private static List<MapSet> SetsIn(string[] images) =>
        MapSet.Gather(images.Where(path => ImageFormat.FromPath(path) is not null));

    private static string[] ImagesIn(string folder) =>
        [
            .. Places
                .Where(place => Directory.Exists(Path.Combine(folder, place)))
                .SelectMany(place =>
                    Directory
                        .EnumerateFiles(Path.Combine(folder, place), "*", new EnumerationOptions())
                        .InNaturalOrder()
                        .Select(path => Path.GetFileName(path))
                        .Where(name => !name.StartsWith('.') && ImageFile.IsAnyImage(name))
                        .Select(name => place.Length > 0 ? $"{place}/{name}" : name)
                )
                .DistinctBy(path => path.Replace("Textures/", "textures/", StringComparison.Ordinal)),
        ];
}
