using System.Text.Json;
using Lustra.Measured.Lab;

namespace Lustra.Materials.Maps;

/// <summary>A file beside the maps that says how they are used: a glTF scene, or a U3M fabric.</summary>
/// <param name="Pack">The folder.</param>
/// <param name="Path">From the folder.</param>
/// <param name="Root">What it holds.</param>
internal sealed record MapDocument(MapPack Pack, string Path, JsonElement Root)
{
    private const int MaxValues = 1 << 22,
        MaxMaterials = 4096;

    public static MapDocument Parse(MapPack pack, string path, InputFile file) =>
        file.Bytes.AsSpan().Count((byte)',') > MaxValues
            ? throw file.Error(Code.TooLarge, $"it passes the limit of {MaxValues} values. Move it away from the maps.")
            : new(pack, path, LabJson.Parse(file));

    public MapCandidate[] Materials()
    {
        try
        {
            var all = U3mMaterials.Recognizes(Root) ? U3mMaterials.Of(this) : GltfMaterials.Of(this);
            return [.. all.Take(MaxMaterials)];
        }
        catch (InvalidOperationException e)
        {
            throw Error(Code.Damaged, "a text in it is not Unicode. Export it again.", e);
        }
    }

    public LustraException Error(Code code, Phrase problem, Exception? cause = null) =>
        new(code, Pack.PathOf(Path), problem, cause);

    /// <summary>The inputs name their images as the document writes them.</summary>
    public MapCandidate Candidate(string name, MapMaterial material, bool isSpare = false)
    {
        Dictionary<string, string?> found = material
            .Inputs.Values.Select(input => input.File)
            .OfType<string>()
            .Distinct()
            .ToDictionary(written => written, written => Pack.Resolve(Path, written));
        string[] images = [.. found.Values.OfType<string>().SelectMany(Pack.SizesOf)];

        string Find(string written) =>
            found[written]
            ?? throw Error(
                Code.NotFound,
                $"its image '{Wording.Excerpt(written)}' is not among the maps, or is of a format "
                    + $"that Lustra does not read. Put it there as PNG, JPEG or TIFF."
            );

        MapInput Located(MapInput input, string[] wanted) =>
            input.File is null ? input : input with { File = Pack.Largest(Find(input.File), wanted) };

        MapInput Essence(MapInput input) =>
            input with
            {
                File = found.GetValueOrDefault(input.File ?? "") is { } file ? Pack.SizesOf(file)[0] : null,
                Normals = null,
            };

        return new(name, [Path, .. images], wanted =>
            material with
            {
                Inputs = material.Inputs.ToDictionary(input => input.Key, input => Located(input.Value, wanted)),
            }
        )
        {
            Document = Path,
            Standing =
                images.Length == 0 ? Standing.Untextured
                : isSpare ? Standing.Spare
                : Standing.Whole,
            Identity = string.Concat(material.Inputs.Values.Select(Essence)) + string.Concat(material.Dropped),
        };
    }
}
