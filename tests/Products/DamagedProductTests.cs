using System.Text;
using System.Text.Json.Nodes;
using Lustra.Imaging;
using Lustra.Products;
using Lustra.Rendering;

namespace Lustra.Tests.Products;

public class DamagedProductTests : ProductTest
{
    private const string Material = """
        {'name': 'skin', 'alphaMode': 'MASK', 'alphaCutoff': 0.4, 'emissiveFactor': [0.1, 0, 0],
         'normalTexture': {'index': 2, 'scale': 1}, 'occlusionTexture': {'index': 1, 'texCoord': 1, 'strength': 1},
         'pbrMetallicRoughness': {'metallicFactor': 0.5, 'baseColorFactor': [1, 1, 1, 1], 'baseColorTexture': {
             'index': 3, 'extensions': {'KHR_texture_transform': {'scale': [1, 2], 'rotation': 1}}}},
         'extensions': {'KHR_materials_transmission': {'transmissionFactor': 0.5}, 'KHR_materials_ior': {'ior': 1.4},
             'KHR_materials_specular': {'specularColorFactor': [1, 1, 1]},
             'KHR_materials_sheen': {'sheenColorFactor': [1, 1, 1]}}}
        """;

    private static readonly string[] Values = ["null", "-1", "0", "1e30", "2147483647", "0.5", "\"a\"", "[]", "{}"];

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void AnyWrongValueIsDrawnOrRefused()
    {
        byte[] glb = Glb(new TestModel(Material).Load().Assign("skin", Red, "red"));
        byte[] chunk = glb[(20 + BitConverter.ToInt32(glb, 12))..];
        int count = Descendants(TestModel.JsonOf(glb)).Count() * Values.Length;
        List<string> faults = [];
        for (int i = 0; i < count; i += Sweep.IsWhole ? 1 : 17)
        {
            JsonObject root = TestModel.JsonOf(glb);
            JsonNode node = Descendants(root).ElementAt(i / Values.Length);
            string change = $"{node.GetPath()} = {Values[i % Values.Length]}";
            JsonNode? value = JsonNode.Parse(Values[i % Values.Length]);
            _ = node.Parent is JsonArray list
                ? list[node.GetElementIndex()] = value
                : node.Parent![node.GetPropertyName()] = value;
            byte[] json = Encoding.UTF8.GetBytes(root.ToJsonString()),
                file = [.. glb[..12], .. BitConverter.GetBytes(json.Length), .. "JSON"u8, .. json, .. chunk];
            Product Open() => Product.Load(new MemoryStream(file));
            Action[] uses =
            [
                () => Show(Open()),
                () => Show(Open().InVariant("red")),
                () => Glb(Open().Assign("square", Blue)),
            ];
            faults.AddRange(
                from fault in uses.Select(Record.Exception)
                where fault is not (null or LustraException)
                select $"{change}: {fault}"
            );
        }

        Assert.True(
            faults.Count == 0,
            string.Join('\n', faults.Select(fault => string.Join(' ', fault.Split('\n').Take(3))))
        );
    }

    private static void Show(Product product)
    {
        _ = product.Approximations;
        Image image = Renderer.Render(product, HeadOn with { Width = 8, Height = 8, Bounces = 1 });
        Assert.DoesNotContain(image.Data, pixel => float.IsNaN(Vector4.Sum(pixel)));
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode node) =>
        (node as JsonArray ?? (node as JsonObject)?.Select(field => field.Value) ?? []).SelectMany(child =>
            Descendants(child!).Prepend(child!)
        );
}
