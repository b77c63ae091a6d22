using System.Text.Json;
using Lustra.Measured.Lab;

namespace Lustra.Materials.Maps;

/// <summary>The materials of a glTF 2.0 scene, with their factors and channels (its section 3.9).</summary>
internal sealed class GltfMaterials(MapDocument document, JsonElement material)
{
    private const string SpecularGlossiness = "KHR_materials_pbrSpecularGlossiness",
        Prefix = "KHR_materials_";

    private readonly List<string> dropped = [];
    private bool isAboutOtherImages;

    public static IEnumerable<MapCandidate> Of(MapDocument document) =>
        document
            .Root.At("materials")
            .Items()
            .Select((item, i) => new GltfMaterials(document, item).Read(i))
            .OfType<MapCandidate>();

    private static float Factor(JsonElement number) => (float)Math.Clamp(number.Number() ?? 1, 0, 1);

    private static Rgb Color(JsonElement list) =>
        list.Items() is [var r, var g, var b, ..] ? new(Factor(r), Factor(g), Factor(b)) : new(1);

    private MapCandidate? Read(int index)
    {
        JsonElement metal = material.At("pbrMetallicRoughness"),
            gloss = material.At("extensions", SpecularGlossiness),
            normal = material.At("normalTexture");
        bool isSpecular = gloss.ValueKind == JsonValueKind.Object;
        MapInput Number(JsonElement texture, string channel, JsonElement factor) =>
            Input(texture, new(Factor(factor)), channel);

        JsonElement packed = isSpecular ? gloss.At("specularGlossinessTexture") : metal.At("metallicRoughnessTexture");
        Dictionary<MapRole, MapInput> inputs = isSpecular
            ? new()
            {
                [MapRole.Color] = Input(gloss.At("diffuseTexture"), Color(gloss.At("diffuseFactor"))),
                [MapRole.Specular] = Input(packed, Color(gloss.At("specularFactor"))),
                [MapRole.Gloss] = Number(packed, "a", gloss.At("glossinessFactor")),
            }
            : new()
            {
                [MapRole.Color] = Input(metal.At("baseColorTexture"), Color(metal.At("baseColorFactor"))),
                [MapRole.Roughness] = Number(packed, "g", metal.At("roughnessFactor")),
                [MapRole.Metallic] = Number(packed, "b", metal.At("metallicFactor")),
            };

        // The extension dims the diffuse colour by the brightest channel of a constant specular one.
        if (isSpecular && inputs[MapRole.Specular] is { File: null, White.Max: var specular })
        {
            inputs[MapRole.Color] = inputs[MapRole.Color] with { White = inputs[MapRole.Color].White * (1 - specular) };
        }

        if (Input(normal, new((float)(normal.At("scale").Number() ?? 1))) is { File: not null } bumps)
        {
            inputs[MapRole.Normal] = bumps with { Normals = (NormalConvention.Opengl, "as glTF uses it") };
        }

        if (material.At("extensions") is { ValueKind: JsonValueKind.Object } extensions)
        {
            dropped.AddRange(
                from extension in extensions.EnumerateObject()
                where extension.Name is not SpecularGlossiness
                where extension.Name.StartsWith(Prefix, StringComparison.Ordinal)
                select Wording.Excerpt(extension.Name)
            );
        }

        string name = material.At("name").Text() is [_, ..] given
            ? given
            : $"{FileNames.Stem(document.Path)} {index}";
        Workflow workflow = isSpecular ? Workflow.Specular : Workflow.MetallicRoughness;
        return isAboutOtherImages
            ? null
            : document.Candidate(name, new(workflow, inputs) { Dropped = [.. dropped.Distinct()] });
    }

    private JsonElement Item(string list, JsonElement index) =>
        document.Root.At(list) is { ValueKind: JsonValueKind.Array } items
        && index.Number() is >= 0 and var i
        && i < items.GetArrayLength()
            ? items[(int)i]
            : default;

    private MapInput Input(JsonElement reference, Rgb factor, string? channel = null)
    {
        JsonElement texture = Item("textures", reference.At("index")),
            transform = reference.At("extensions", "KHR_texture_transform");
        JsonElement source = ((string[])["EXT_texture_webp", "EXT_texture_avif", "KHR_texture_basisu"])
            .Select(extension => texture.At("extensions", extension, "source"))
            .Prepend(texture.At("source"))
            .FirstOrDefault(found => found.Number() is not null);
        if (Item("images", source) is not { ValueKind: JsonValueKind.Object } image)
        {
            return new(null, channel) { White = factor };
        }

        // A map repeats alike both ways. Quantised meshes use the transform to undo their own scaling.
        double[] scale = [.. transform.At("scale").Items().Select(item => item.Number() ?? 1).DefaultIfEmpty(1)];
        bool isQuantized = document.Root.At("extensionsUsed").Items().Any(e => e.Text() == "KHR_mesh_quantization"),
            isEven = scale[0] is >= 1e-3 and <= 1e4 && scale[0] == scale[^1];
        if (!isQuantized && (!isEven || transform.At("rotation").Number() is not (null or 0)))
        {
            dropped.Add("the turn or the stretch of a texture");
        }

        // An image within the scene may have been unpacked beside it, under its name.
        string uri = image.At("uri").Text();
        bool isWithin = uri.Length == 0 || uri.StartsWith("data:", StringComparison.Ordinal);
        string file = isWithin ? $"{image.At("name").Text()}.png" : Uri.UnescapeDataString(uri);
        isAboutOtherImages |= isWithin && document.Pack.Resolve(document.Path, file) is null;
        return new(file, channel) { White = factor, Repeat = isEven && !isQuantized ? (float)scale[0] : 1 };
    }
}
