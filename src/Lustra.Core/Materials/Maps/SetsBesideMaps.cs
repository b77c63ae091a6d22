namespace Lustra.Materials.Maps;

/// <summary>The sphere sets in a captured folder that was opened as its maps. They are read on first use.</summary>
/// <param name="maps">How the folder was read.</param>
/// <param name="record">What its document says of the sets.</param>
/// <param name="folder">Its path.</param>
/// <param name="loader">What read it, whose limits on files hold for the sets too.</param>
internal sealed class SetsBesideMaps(MaterialSource maps, MeasuredSets record, string folder, MaterialLoader loader)
{
    // The sets name these, so an edit of one reaches both.
    private static readonly string[] Shared =
    [
        SampleDocument.NormalsFile,
        SampleDocument.HeightFile,
        SampleDocument.OcclusionFile,
    ];

    private readonly Lazy<Material> material = new(() =>
        loader.LoadBeside(Path.Combine(folder, MeasuredSets.MaterialFile))
    );

    public Material Material => material.Value;

    /// <summary>Why the sets do not stand for the maps as those were read; null if they do.</summary>
    public string? Obstacle
    {
        get
        {
            string[] used = [.. maps.Maps.Select(map => map.File)];
            bool IsAsSaved(string name, string digest) =>
                Path.Combine(folder, name) is var path
                && loader.Files.HasFile(path)
                && MeasuredSets.DigestOf(loader.Files.Open(path).Bytes) == digest;

            string? changed = MeasuredSets
                .Replaced.Where((name, i) => !IsAsSaved(name, record.Digests[i]))
                .Concat(used.Except(MeasuredSets.Replaced).Except(Shared))
                .FirstOrDefault();
            return changed is not null ? $"{Wording.Excerpt(changed)} has changed since the capture"
                : !loader.Files.HasFile(Path.Combine(folder, MeasuredSets.MaterialFile))
                    ? $"{MeasuredSets.MaterialFile} is missing"
                : loader.Options.Scale != 1 || loader.Options.NormalsAreDirectX == true
                    ? "an option changes how the maps are read"
                : null;
        }
    }
}
