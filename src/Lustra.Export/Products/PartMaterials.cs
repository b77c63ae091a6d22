using System.Text.Json.Nodes;
using Lustra.Export.Gltf;
using Lustra.Geometry;
using Lustra.Geometry.Readers.Gltf;
using Lustra.Products;

namespace Lustra.Export.Products;

/// <summary>Writes an assigned material for a part, with what remains of the part's own.</summary>
internal sealed class PartMaterials(Product product, GlbEditor glb, List<LustraWarning> warnings)
{
    private const string Normals = "normalTexture",
        Occlusion = "occlusionTexture",
        CoatNormals = "clearcoatNormalTexture",
        Clearcoat = "KHR_materials_clearcoat",
        BaseColor = "baseColorTexture",
        Core = "pbrMetallicRoughness",
        Anisotropy = "KHR_materials_anisotropy";

    private static readonly string[] Kept = ["doubleSided", "extras"];

    private readonly GltfFile source = product.Model.Gltf;
    private readonly Outline outline = product.Model.Outline;
    private readonly Lazy<float> radius = new(product.Model.Outline.EstimateRadius);
    private readonly Dictionary<int, Texels?> cutOuts = [];

    /// <summary>The slots are all that will wear it. The scale multiplies the repeats of its maps.</summary>
    public JsonObject Write(PreparedMaterial prepared, int ownIndex, string? name, Slot[] slots, Vector2 scale)
    {
        JsonObject own = source.Root.Item("materials", ownIndex) ?? [],
            json = prepared.Json.Copy();
        void Warn(Code code, Phrase problem) =>
            warnings.Add(
                new(code, problem) { Place = Wording.Excerpt(name ?? product.Model.Parts.NameOfMaterial(ownIndex)) }
            );

        JsonObject? PartsOwn(string key) =>
            own[key] is JsonObject map && !ProductImages.IsLustras(source.Root, map) ? map : null;

        var (bumps, occlusion) = (PartsOwn(Normals), PartsOwn(Occlusion));
        if (occlusion is not null)
        {
            json.Remove(Occlusion);
        }

        if (bumps is not null && RemoveNormals(json) is { } lost && prepared.Maps[lost].Width > 1)
        {
            Warn(
                Code.FeaturesDropped,
                "the part keeps its own normal map, and glTF has no room for the material's too."
            );
        }

        JsonObject? cutOut = CutOut(own, json, prepared, scale, Warn);
        JsonObject? dequantizer = GltfDocument.Dequantizer(source, ownIndex);
        foreach (JsonObject reference in json.TextureReferences().ToArray())
        {
            int index = (int)reference["index"]!;
            reference["index"] = glb.AddTexture(prepared.Maps[index].Name, prepared.Images[index].Value.Bytes);
            GltfTextures.Repeat(reference, prepared.Maps[index].Repeat * scale);
            Dequantize(reference, dequantizer);
        }

        if (occlusion is not null)
        {
            json[Occlusion] = occlusion.Copy();
        }

        if (cutOut is not null)
        {
            json.Child(Core)[BaseColor] = cutOut;
        }

        KeepBumps(json, bumps);
        GiveTangentSpace(json, slots, Warn);
        Finish(json, prepared, own, name);
        if (slots.Any(slot => outline.Has(slot, "COLOR_0")))
        {
            Warn(
                Code.FeaturesDropped,
                "its vertex colours stay in the file, and tint it in a viewer without Lustra's plugin."
            );
        }

        return json;
    }

    // Also from a coat that follows them. Gives the index of their map, if there was one.
    private static int? RemoveNormals(JsonObject json)
    {
        json.Remove(Normals, out JsonNode? lost);
        if (json.Extension(Clearcoat) is { } coat && JsonNode.DeepEquals(coat[CoatNormals], lost))
        {
            coat.Remove(CoatNormals);
        }

        return (int?)lost?["index"];
    }

    // The part's normal map stands for its shape, which a coat follows.
    private static void KeepBumps(JsonObject json, JsonObject? bumps)
    {
        if (bumps is null)
        {
            return;
        }

        json[Normals] = bumps.Copy();
        foreach (string extension in (string[])[Clearcoat, GltfJson.SphereSets])
        {
            if (json.Extension(extension) is { } coat && coat["clearcoatFactor"] is not null)
            {
                coat[CoatNormals] ??= bumps.Copy();
            }
        }
    }

    // This is exact if the transform before ours has no turn, or if ours scales alike both ways.
    private static void Dequantize(JsonObject reference, JsonObject? dequantizer)
    {
        if (dequantizer.Extension(GltfJson.TextureTransform) is not { } first)
        {
            return;
        }

        Matrix3x2 second = reference.UvTransform();
        Vector2 offset = (dequantizer.UvTransform() * second).Translation;
        float Scale(int axis) => ((float?)first["scale"]?[axis] ?? 1) * second[axis, axis];
        reference.Child("extensions")[GltfJson.TextureTransform] = new JsonObject
        {
            ["offset"] = new JsonArray(offset.X, offset.Y),
            ["rotation"] = first.Number("rotation", 0),
            ["scale"] = new JsonArray(Scale(0), Scale(1)),
        };
    }

    // Holes are part of the shape, and stay. An even transparency, as of glass, goes with the old material.
    private JsonObject? CutOut(
        JsonObject own,
        JsonObject json,
        PreparedMaterial prepared,
        Vector2 scale,
        Action<Code, Phrase> warn
    )
    {
        if ((string?)own["alphaMode"] is not ("MASK" or "BLEND") || own[Core]?[BaseColor] is not JsonObject map)
        {
            return null;
        }

        JsonObject texture = source.Root.Item("textures", (int)map["index"]!)!,
            reference = map.Copy();
        int image = ProductImages.ReadableOf(texture);
        if (image >= 0 && !cutOuts.ContainsKey(image))
        {
            cutOuts[image] = Texels.Decode(source.ImageFile(image)) is { HasAlpha: true } decoded ? decoded : null;
        }

        if (image >= 0 && cutOuts[image] is null)
        {
            return null;
        }

        JsonObject core = json.Child(Core);
        SurfaceMap? colors = core.Remove(BaseColor, out JsonNode? paint) ? prepared.Maps[(int)paint!["index"]!] : null;
        Rgb factor = core.Color("baseColorFactor", 1);
        bool canJoin =
            image >= 0
            && colors is not null
            && float.IsInteger(colors.Repeat)
            && map.UvSet() == 0
            && map.UvTransform().IsIdentity;
        if (colors is not null && !canJoin)
        {
            factor = colors.MeanColor();
            warn(
                Code.MapsAveraged,
                "its cut-out does not line up with the material's colour map, so that is replaced by its mean."
            );
        }

        if (image < 0)
        {
            warn(
                Code.FeaturesDropped,
                "its cut-out is compressed together with its old colours, which therefore tint the standard fit."
            );
        }
        else
        {
            Texels under = canJoin ? colors!.Tiled(colors.Repeat * scale) : new(1, [new(255, 255, 255)]),
                joined = Texels.Join(under, cutOuts[image]!, (color, cover) => color with { A = cover.A });
            reference["index"] = glb.AddTexture("cut-out", joined.ToPng(), (int?)texture["sampler"]);
        }

        bool isMask = (string?)own["alphaMode"] == "MASK";
        core["baseColorFactor"] = new JsonArray(
            factor.R,
            factor.G,
            factor.B,
            isMask ? (float?)own[Core]!["baseColorFactor"]?[3] ?? 1 : 1
        );
        json["alphaMode"] = (string?)own["alphaMode"];
        if (isMask && own["alphaCutoff"] is { } cutoff)
        {
            json["alphaCutoff"] = cutoff.DeepClone();
        }

        return reference;
    }

    // glTF's anisotropy needs tangents, or a normal map for which a viewer will make them.
    private void GiveTangentSpace(JsonObject json, Slot[] slots, Action<Code, Phrase> warn)
    {
        bool AllHave(string attribute) => Array.TrueForAll(slots, slot => outline.Has(slot, attribute));

        if (
            json.Extension(Anisotropy) is null
            || json[Normals] is not null
            || (AllHave("TANGENT") && AllHave("NORMAL"))
        )
        {
            return;
        }

        if (AllHave("TEXCOORD_0"))
        {
            json[Normals] = new JsonObject
            {
                ["index"] = glb.AddTexture(MappedSurface.Normal, GltfTextures.Flat.ToFile().Bytes),
            };
            return;
        }

        json.Child("extensions").Remove(Anisotropy);
        warn(
            Code.AnisotropyDropped,
            "the part has neither tangents nor texture coordinates, so nothing gives the grain a direction. Unwrap it."
        );
    }

    private void Finish(JsonObject json, PreparedMaterial prepared, JsonObject own, string? name)
    {
        if (name is not null)
        {
            json.Insert(0, "name", name);
        }

        if (json.Extension(GltfJson.SphereSets) is { } ours)
        {
            ours["sets"] = prepared.Sets.Select(set => glb.AddSet(set.Name, set.Bytes)).ToJson();

            // A render scales every object to a radius of 1.
            if (ours["flakeSize"] is { } size)
            {
                ours["flakeSize"] = (float)size * radius.Value;
            }
        }

        Array.ForEach([.. Kept.Where(own.ContainsKey)], key => json[key] = own[key]?.DeepClone());
        var others = (own["extensions"]?.AsObject() ?? []).Where(one =>
            !one.Key.Contains("_materials_", StringComparison.Ordinal)
        );
        others.ToList().ForEach(one => json.Child("extensions")[one.Key] = one.Value?.DeepClone());
        json.RemoveIfEmpty("extensions");
        foreach (JsonObject owner in json.TextureReferences().Prepend(json))
        {
            (owner["extensions"]?.AsObject() ?? []).ToList().ForEach(extension => glb.Root.Declare(extension.Key));
        }
    }
}
