namespace Lustra.Materials.Maps;

/// <summary>Finds the maps of one material in a folder or a zip.</summary>
internal sealed class MapFolder(MaterialLoader loader)
{
    private const int MaxDepth = 8;

    /// <summary>For a folder, or a zip or a U3M file, on the disk.</summary>
    public static bool HoldsMaps(string path)
    {
        var files = new MaterialFiles(Disk.Whole);
        if (Directory.Exists(path))
        {
            return HoldsMaps(path, files);
        }

        try
        {
            if (!ZipPack.Recognizes(InputFile.Peek(path)))
            {
                return FileNames.Extension(path) == ".u3m";
            }

            files.Mount(path, files.Open(path));
            return FoldersOfMaps(path, files, MaxDepth).Any();
        }
        catch (LustraException)
        {
            return false;
        }
    }

    public static bool HoldsMaps(string folder, MaterialFiles files)
    {
        try
        {
            var pack = new MapPack(folder, files);
            return MapSet.Gather(pack.Readable).Count > 0
                || (pack.Images.Length > 0 && Described(pack).Any(found => found.Standing > Standing.Untextured));
        }
        catch (LustraException)
        {
            // A damaged document is reported if the folder is read.
            return false;
        }
    }

    /// <summary>The maps of a zip may lie in any one of its folders.</summary>
    public MapModel Read(string folder)
    {
        string[] wanted = WordsOf(loader.Options);
        if (loader.Files.IsZipped(folder))
        {
            (folder, wanted) = ChooseInZip(folder, loader.Files, wanted);
        }

        var pack = new MapPack(folder, loader.Files);
        MapCandidate[] described = pack.Images.Length + pack.Documents.Count(IsU3m) > 0 ? Described(pack) : [];
        HashSet<string> claimed = [.. described.SelectMany(found => found.Paths)];
        MapCandidate[] all =
        [
            .. described,
            .. from set in MapSet.Gather(pack.Readable)
            where !set.Maps.Any(map => claimed.Contains(map.Path))
            select new MapCandidate(set.Name, [.. set.Maps.Select(map => map.Path)], words =>
                NamedMaps.Read(pack, set, words, loader)
            )
            {
                Standing =
                    set.RoleCount > 1 && set.Maps.Length > 1 ? Standing.Whole
                    : set.HasColor ? Standing.Spare
                    : Standing.Stray,
            },
        ];
        return all.Any(found => found.Standing > Standing.Untextured || IsU3m(found.Document!))
            ? Read(pack, all, pack.Images, wanted)
            : throw NoMaps(pack);
    }

    /// <summary>A U3M file that was named itself, with its images in <paramref name="folder"/>.</summary>
    public MapModel Read(InputFile file, string folder)
    {
        var pack = new MapPack(folder.Length > 0 ? folder : ".", loader.Files);
        return MapDocument.Parse(pack, Path.GetFileName(file.Path), file).Materials() is [_, ..] sides
            ? Read(pack, sides, [], WordsOf(loader.Options))
            : throw file.Error("it has neither a front nor a back. Export it with its visual data.");
    }

    private MapModel Read(MapPack pack, MapCandidate[] all, string[] images, string[] wanted)
    {
        MapCandidate chosen = Choose(pack, all, wanted);
        MapMaterial material = chosen.Read(wanted);
        var model = new MapModel(pack, material, isDescribed: chosen.Document is not null, loader);
        if (material.Dropped is [_, ..])
        {
            loader.Warn(
                Code.FeaturesDropped,
                $"{chosen} has {Wording.List(material.Dropped)}, which the model for a folder of maps cannot "
                    + $"hold. It is shown without."
            );
        }

        if (
            model.Uses.Exists(use => use.File == SampleDocument.NormalsFile)
            && SampleDocument.In(pack.Folder, pack.Files) is not null
        )
        {
            (string Map, string File, string Note)[] relief =
            [
                ("height", SampleDocument.HeightFile, "for exports"),
                ("occlusion", SampleDocument.OcclusionFile, "for exports"),
            ];
            model.Uses.AddRange(relief.Where(use => pack.Images.Contains(use.File)));
        }

        UnusedImages.Report(chosen, all, images.Except(model.Uses.Select(use => use.File)), loader);
        return model;
    }

    // The folder, and the words that are left for a choice within it.
    private static (string, string[]) ChooseInZip(string zip, MaterialFiles files, string[] wanted)
    {
        string[] all = [.. FoldersOfMaps(zip, files, MaxDepth)];
        string Inner(string path) => Path.GetRelativePath(zip, path);
        return Best(all, path => MapSet.Matches([Inner(path)], wanted)).ToArray() switch
        {
            _ when all.Length <= 1 => (all.FirstOrDefault(zip), wanted),
            [var only] => (only, Array.FindAll(wanted, word => !MapSet.Mentions(Inner(only), word))),
            var rivals => throw Several(zip, rivals.Select(path => $"'{Wording.Excerpt(Inner(path))}'")),
        };
    }

    private static MapCandidate Choose(MapPack pack, MapCandidate[] all, string[] wanted)
    {
        int Matches(MapCandidate found) => MapSet.Matches([found.Name, .. found.Paths], wanted);
        if (all.Max(Matches) < wanted.Length)
        {
            throw new LustraException(
                Code.BadOption,
                pack.Folder,
                $"no material's maps have '{Wording.Excerpt(string.Join(',', wanted))}' in their names. "
                    + $"Give {LoadOption.Maps} words from "
                    + $"{Names(all.SelectMany(found => found.Paths.Prepend(found.Name)).Distinct().Except([""]))}."
            );
        }

        bool IsNamed(MapCandidate found, string name) => MapName.Normalized(name) == MapName.Normalized(found.Name);
        MapCandidate[] rivals =
        [
            .. Best(all, found =>
                    (
                        Matches(found),
                        wanted.Any(word => IsNamed(found, word)),
                        MapSet.Matches([found.Name], wanted),
                        found.Standing,
                        IsNamed(found, MapName.PlainOf($"{pack.Name}.zip").Material)
                    )
                )
                .DistinctBy(found => found.Identity),
        ];
        return rivals is [var only] ? only : throw Several(pack.Folder, rivals.Select(found => $"{found}"));
    }

    private static IEnumerable<T> Best<T, TKey>(T[] all, Func<T, TKey> merit) =>
        all.GroupBy(merit).MaxBy(group => group.Key)?.AsEnumerable() ?? [];

    public static string[] WordsOf(LoadOptions options) =>
        options.Maps?.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];

    private static bool IsU3m(string path) => FileNames.Extension(path) == ".u3m";

    private static MapCandidate[] Described(MapPack pack) =>
        [.. pack.Documents.SelectMany(path => MapDocument.Parse(pack, path, pack.Open(path)).Materials())];

    private static IEnumerable<string> FoldersOfMaps(string folder, MaterialFiles files, int depth) =>
        HoldsMaps(folder, files) ? [folder]
        : depth == 0 ? []
        : files
            .NamesIn(folder, areFolders: true)
            .SelectMany(name => FoldersOfMaps(Path.Combine(folder, name), files, depth - 1));

    private static LustraException Several(string folder, IEnumerable<string> names) =>
        new(
            Code.Ambiguous,
            folder,
            $"it holds several materials: {Wording.List(names)}. "
                + $"Choose one by words of its name, with {LoadOption.Maps}."
        );

    private static LustraException NoMaps(MapPack pack)
    {
        bool isZip = pack.Files.IsZipped(pack.Folder);
        string[] materials =
        [
            .. pack
                .Files.NamesIn(pack.Folder)
                .Concat(pack.Files.NamesIn(pack.Folder, areFolders: true))
                .Where(name =>
                    isZip
                        ? MaterialFormat.FromPath(name) is not null
                        : MaterialFormat.LooksLikeMaterial(pack.PathOf(name))
                ),
        ];
        string kind = isZip ? "zip" : "folder",
            only = pack.Images.Length > 0 ? $" that Lustra knows by name and can read, only {Names(pack.Images)}" : "";
        return new(
            Code.NotFound,
            pack.Folder,
            materials is [var first, ..]
                ? $"the {kind} holds no maps, but materials of their own: {Names(materials)}. "
                    + (Phrase)$"Name one of them, as in {Wording.Excerpt(pack.PathOf(first), 255)}."
                : $"the {kind} holds no maps{only}. Name them as in wood_diff_1k.jpg, _rough, _metal and _nor_gl, "
                    + $"or Wood_Color.png, _Roughness and _NormalGL."
        );
    }

    public static string Names(IEnumerable<string> paths, int most = 12) =>
        Wording.List(paths.Select(path => Wording.Excerpt(path, 255)), most);
}
