namespace Lustra.Materials.Maps;

/// <summary>The flat sample that a material's maps were all captured from, with what a BRDF cannot hold.</summary>
/// <param name="Document">Its size.</param>
/// <param name="Repeat">The copies of it in a unit of the material's texture coordinates.</param>
/// <param name="Files">Those of its further images that are there, by their paths from its folder.</param>
internal sealed record CapturedSample(SampleDocument Document, float Repeat, Dictionary<string, InputFile> Files)
{
    private static readonly string[] Images =
    [
        SampleDocument.HeightFile,
        SampleDocument.OcclusionFile,
        SampleDocument.PhotographFile,
        SampleDocument.PredictionFile,
    ];

    /// <summary>Null unless the material is the folder's plain maps, and the capture saved sets with them.</summary>
    public SetsBesideMaps? Sets { get; init; }

    /// <summary>Its path.</summary>
    public string Folder { get; private init; } = "";

    /// <summary>Its width and height; null if they are unknown, or if the material sets a repeat of its own.</summary>
    public Vector2? Meters => Document.IsInMeters && Repeat == 1 ? Document.Size : null;

    /// <summary>From black to white in the height map, in widths of the sample.</summary>
    public float RelativeDepth => Document.Depth / Document.Size.X;

    /// <summary>
    /// Null unless one of the images is the normal map of a captured folder, all others lie in that folder or below it,
    /// and all repeat alike. So a finish or a file that names the folder keeps the sample.
    /// </summary>
    public static CapturedSample? Of(IReadOnlyCollection<string> images, List<Texture> maps, MaterialFiles files)
    {
        string? folder = Path.GetDirectoryName(
            images.FirstOrDefault(path => Path.GetFileName(path) == SampleDocument.NormalsFile)
        );
        if (folder is null || maps.Select(map => map.Extent.Repeat).Distinct().ToArray() is not [var repeat])
        {
            return null;
        }

        folder = folder.Length > 0 ? folder : ".";
        bool IsInside(string path) => Path.GetRelativePath(folder, path).Split(Path.DirectorySeparatorChar)[0] != "..";
        string PathOf(string name) => Path.Combine(folder, name);
        return images.All(IsInside) && SampleDocument.In(folder, files) is { } document
            ? new(
                document,
                repeat,
                Images.Where(name => files.HasFile(PathOf(name))).ToDictionary(name => name, name =>
                    files.Open(PathOf(name))
                )
            )
            {
                Folder = folder,
            }
            : null;
    }
}
