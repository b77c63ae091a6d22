namespace Lustra.Materials.Maps;

/// <summary>The images of a folder of maps, and the documents that may describe them, as paths from it.</summary>
internal sealed class MapPack
{
    // Poly Haven's archives keep their maps one level down, and Aittala's and Poliigon's two.
    private static readonly string[] Places = ["textures", "out/reverse", "regular"];

    private readonly Dictionary<string, bool> fits = [];
    private readonly Lazy<ILookup<(string, string?, string?), MapName>> twins;

    public MapPack(string folder, MaterialFiles files)
    {
        (Folder, Files) = (folder, files);
        string[] all = [.. Walk("")];
        Images = Array.FindAll(all, ImageFile.IsAnyImage);

        // A scene stands above the folder of its textures.
        IEnumerable<string> above =
            Images.Length > 0 && Names.Match(Name, Places[0]) && IsInside("..")
                ? files.NamesIn(Path.Combine(folder, "..")).Select(name => $"../{name}")
                : [];
        Documents =
        [
            .. all.Concat(above).Where(path => FileNames.Extension(path) is ".gltf" or ".u3m" && Has(path)),
        ];
        twins = new(() => Readable.Select(MapName.PlainOf).ToLookup(KeyOf));
    }

    public string Folder { get; }

    public MaterialFiles Files { get; }

    public string Name => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(Folder)));

    public string[] Images { get; }

    public IEnumerable<string> Readable => Images.Where(path => ImageFormat.FromPath(path) is not null);

    public string[] Documents { get; }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public InputFile Open(string name) => Files.Open(PathOf(name));

    /// <summary>
    /// The file that a document means, or null. Packs are often moved, flattened or converted without their documents,
    /// so the one image of the same stem will do.
    /// </summary>
    public string? Resolve(string document, string written)
    {
        if (written.Contains('\0') || written.Contains("://", StringComparison.Ordinal))
        {
            return null;
        }

        string plain = written.Replace('\\', '/'),
            home = Path.GetDirectoryName(PathOf(document)) ?? "";
        if (!Path.IsPathRooted(plain))
        {
            string name = Path.GetRelativePath(Folder, Path.Combine(home, plain)).Replace('\\', '/');
            if (IsInside(name) && Has(name) && ImageFormat.FromPath(name) is not null)
            {
                return name;
            }
        }

        string[] alike = [.. Readable.Where(path => Same(FileNames.Stem(path), FileNames.Stem(plain)))];
        return Array.Find(alike, path => Same(Path.GetFileName(path), Path.GetFileName(plain)))
            ?? alike.FirstOrDefault();
    }

    /// <summary>An image in each of its sizes, from the largest down.</summary>
    public string[] SizesOf(string path) =>
        MapName.PlainOf(path) is { Size: not null } name
            ?
            [
                .. twins
                    .Value[KeyOf(name)]
                    .Where(twin => twin.Size is not null)
                    .Prepend(name)
                    .DistinctBy(twin => twin.Size)
                    .OrderByDescending(twin => twin.Side)
                    .Select(twin => twin.Path),
            ]
            : [path];

    /// <summary>The size that the words ask for, or else the largest within the limits.</summary>
    public string Largest(string path, string[] wanted)
    {
        string[] sizes = [.. SizesOf(path).GroupBy(size => MapSet.Matches([size], wanted)).MaxBy(group => group.Key)!];
        return Array.Find(sizes[..^1], Fits) ?? sizes[^1];
    }

    private static bool Same(string one, string other) => one.Equals(other, StringComparison.OrdinalIgnoreCase);

    private static (string, string?, string?) KeyOf(MapName name) => (name.Material, name.Variant, name.Tile);

    private bool Has(string name) => Files.HasFile(PathOf(name));

    // No path leads out of a zip.
    private bool IsInside(string name) => Files.IsZipped(Folder) == Files.IsZipped(PathOf(name));

    private bool Fits(string name) =>
        fits.TryGetValue(name, out bool known)
            ? known
            : fits[name] = Files.LengthOf(PathOf(name)) <= InputFile.MaxBytes && ImageFile.IsWithinLimits(Open(name));

    private IEnumerable<string> Walk(string place) =>
        [
            .. Files.NamesIn(PathOf(place)).Select(name => place + name),
            .. from name in Files.NamesIn(PathOf(place), areFolders: true)
            let inner = $"{place}{name}/"
            where
                Places.Any(known => $"{known}/".StartsWith(inner, StringComparison.OrdinalIgnoreCase))
                || (MapName.IsSize(name) && inner.Count('/') <= 2)
            from path in Walk(inner)
            where !Same(inner, "out/") || path.Count('/') > 1
            select path,
        ];
}
