using System.Text.Json.Nodes;
using Lustra.Geometry.Readers.Gltf;

namespace Lustra.Products.Tracing;

/// <summary>Tells what the path tracer does not draw as a product's file says.</summary>
internal static class Approximations
{
    private const string Prefix = "KHR_materials_";

    private static readonly string[] Drawn =
    [
        .. "clearcoat sheen specular ior iridescence anisotropy emissive_strength unlit".Split(' '),
        .. "pbrSpecularGlossiness transmission volume dispersion".Split(' '),
    ];

    public static LustraWarning[] Of(Product product) => product.Model.Gltf.File.Parse("glTF", () =>
        {
            var wardrobe = new Wardrobe(product);
            IEnumerable<Look> looks = product.Model.Outline.Slots.Select(slot =>
                wardrobe.LookOf(slot, product.Variant)
            );
            var warnings =
                from look in looks.Distinct()
                from problem in Problems(product.Model.Gltf, look).Distinct()
                group $"'{Wording.Excerpt(product.Model.Parts.NameOfMaterial(look.Own))}'" by problem into parts
                select new LustraWarning(
                    Code.MaterialApproximated,
                    $"in {Wording.List(parts.Distinct(), 4)}, {parts.Key}"
                );
            return warnings.ToArray();
        });

    private static IEnumerable<string> Problems(GltfFile gltf, Look look)
    {
        JsonObject material = gltf.Root.Item("materials", look.Own) ?? [];
        if (look.Assigned?.Brdf.Bssrdf is not null)
        {
            yield return "light under the surface leaves where it enters.";
        }

        JsonNode?[] maps = look.Assigned is null ? [.. material.TextureReferences()] : [material["normalTexture"]];
        foreach (JsonNode reference in maps.OfType<JsonNode>())
        {
            if (ProductImages.ReadableOf(gltf.Root.Item("textures", (int)reference["index"]!)!) < 0)
            {
                yield return "a texture in Basis, AVIF or DDS is left out. Render a copy with PNG or JPEG.";
            }

            if (reference.UvSet() > 1)
            {
                yield return "a texture on a third set of coordinates is read on the second.";
            }
        }

        if (look.Assigned is not null || MaterialWords.SetsOf(gltf, material) is not null)
        {
            yield break;
        }

        JsonNode? core = material["pbrMetallicRoughness"];
        bool isMetal = core.Number("metallicFactor", 1) == 1 && core?["metallicRoughnessTexture"] is null;
        if (!isMetal && material.Extension($"{Prefix}transmission").Number("transmissionFactor", 0) > 0)
        {
            yield return "glass is thin and clear: it tints what lies behind it, and neither bends nor blurs that.";
        }

        foreach (var (name, _) in material["extensions"]?.AsObject() ?? [])
        {
            if (name.Contains("_materials_", StringComparison.Ordinal) && !Drawn.Any(one => Prefix + one == name))
            {
                yield return $"{Wording.Excerpt(name)} is left out.";
            }
        }
    }
}
