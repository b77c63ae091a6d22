using System.Text.Json.Nodes;
using Lustra.Geometry.Readers.Gltf;

namespace Lustra.Products;

/// <summary>Decodes the images that a render needs, within a limit.</summary>
internal sealed class ProductImages(GltfFile gltf)
{
    /// <summary>Begins the name of each image that an export adds.</summary>
    public const string Prefix = "lustra-";

    private const long MaxTexels = 1L << 29;

    private readonly Dictionary<int, Texels> decoded = [];
    private long texelCount;

    /// <summary>
    /// The first of a texture's images that Lustra decodes, which Basis, AVIF and DDS are not; or -1.
    /// </summary>
    public static int ReadableOf(JsonObject texture) =>
        (int?)(texture["source"] ?? texture.Extension("EXT_texture_webp")?["source"]) ?? -1;

    public Texels this[int index] =>
        decoded.TryGetValue(index, out Texels? texels) ? texels : decoded[index] = Decode(index);

    public static bool IsLustras(JsonObject? image) =>
        ((string?)image?["name"])?.StartsWith(Prefix, StringComparison.Ordinal) == true;

    /// <summary>Whether a reference leads to a map of an earlier assignment, and not of the part itself.</summary>
    public static bool IsLustras(JsonObject root, JsonNode reference) =>
        IsLustras(root.Item("images", (int?)root.Item("textures", (int)reference["index"]!)!["source"]));

    private Texels Decode(int index)
    {
        InputFile file = gltf.ImageFile(index);
        var (width, height) = ImageFile.SizeOf(file);
        return (texelCount += width * height) <= MaxTexels
            ? Texels.Decode(file)
            : throw gltf.File.Error(
                Code.TooLarge,
                $"its images pass the limit of {MaxTexels >> 20} million texels. Make them smaller."
            );
    }
}
