using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Lustra.Products;
using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Tests.Support;

/// <summary>A glTF of one domed square that faces +z, written without Lustra's own writer.</summary>
internal sealed class TestModel
{
    private const int Cells = 8,
        Side = 32;

    /// <summary>Texture 0 is colours, 1 is data, 2 is normals and 3 is white with a hole in its upper left.</summary>
    /// <param name="material">The JSON of its one material, in which single quotes may stand for double ones.</param>
    /// <param name="bulge">How far its middle stands out.</param>
    public TestModel(string material, float bulge = 0.4f)
    {
        Root = Parse(
            $$$"""
            {
                'asset': {'version': '2.0'}, 'scene': 0, 'scenes': [{'nodes': [0]}], 'materials': [{{{material}}}],
                'nodes': [{'name': 'square', 'mesh': 0}],
                'meshes': [{'primitives': [{'material': 0, 'attributes': {} }]}],
                'buffers': [], 'bufferViews': [], 'accessors': [], 'images': [], 'textures': [],
                'samplers': [{'wrapS': 33648, 'wrapT': 33071}]
            }
            """
        );
        Vector2[] uvs = [.. from i in Enumerable.Range(0, 81) select new Vector2(i % 9, i / 9) / Cells];
        Vector2[] places = Array.ConvertAll(uvs, uv => ((2 * uv) - Vector2.One) * new Vector2(1, -1));
        Vector3[] points = Array.ConvertAll(places, p => new Vector3(p, bulge * (1 - (p.LengthSquared() / 2))));
        JsonNode box = Root["accessors"]![Attribute("POSITION", points)]!;
        (box["min"], box["max"]) = (new JsonArray(-1, -1, 0), new JsonArray(1, 1, (double)bulge));
        Attribute("NORMAL", Array.ConvertAll(places, p => Vector3.Normalize(new(p * bulge, 1))));
        Attribute("TEXCOORD_0", uvs);
        Attribute("TEXCOORD_1", Array.ConvertAll(uvs, uv => new Vector2(uv.Y, 1 - uv.X)));
        int[] corners =
        [
            .. from i in Enumerable.Range(0, 72)
            where i % 9 < Cells
            from step in (int[])[0, 9, 1, 1, 9, 10]
            select i + step,
        ];
        Primitive["indices"] = Accessor(corners, 5125, "SCALAR");
        static float Wave(float x) => 0.5f + (0.35f * float.SinPi(2 * x));
        Texture(uv => new(Wave(uv.X), Wave(uv.Y), 0.3f, 1));
        Texture(uv => new(Wave(uv.Y), 0.3f + (0.5f * Wave(uv.X)), Wave(uv.X + uv.Y), Wave(uv.X)));
        Texture(uv => new((Vector3.Normalize(new(Wave(uv.X) - 0.5f, Wave(uv.Y) - 0.5f, 1)) + Vector3.One) / 2, 1));
        Texture(uv => new(1, 0.2f, 0.2f, uv is { X: < 0.5f, Y: < 0.5f } ? 0 : 1));
        Add("textures", Parse("{'source': 0, 'sampler': 0}"));
        Tangents = Array.ConvertAll(places, p => new Vector4(Vector3.Normalize(new(1, 0, -p.X * bulge)), 1));
        Colors = Array.ConvertAll(uvs, uv => new Vector3(uv, 0.5f));
    }

    public JsonObject Root { get; }

    public JsonObject Primitive => Root["meshes"]![0]!["primitives"]![0]!.AsObject();

    /// <summary>One for each vertex, to give to <see cref="Attribute"/>.</summary>
    public Vector3[] Colors { get; }

    public Vector4[] Tangents { get; }

    public static JsonObject Parse(string json) => JsonNode.Parse(json.Replace('\'', '"'))!.AsObject();

    /// <summary>The JSON of a GLB.</summary>
    public static JsonObject JsonOf(ReadOnlySpan<byte> glb) =>
        JsonNode.Parse(glb.Slice(20, BitConverter.ToInt32(glb[12..])))!.AsObject();

    public static byte[] Png(Func<Vector2, Vector4> texel) =>
        new Texels(
            Side,
            [
                .. from i in Enumerable.Range(0, Side * Side)
                select new Rgba32(texel(new Vector2((i % Side) + 0.5f, (i / Side) + 0.5f) / Side)),
            ]
        ).ToPng();

    public int Add(string list, JsonNode item)
    {
        Root[list]!.AsArray().Add(item);
        return Root[list]!.AsArray().Count - 1;
    }

    public int Attribute<T>(string name, T[] values)
        where T : struct
    {
        int index = Accessor(values, 5126, $"VEC{Marshal.SizeOf<T>() / 4}");
        Primitive["attributes"]![name] = index;
        return index;
    }

    /// <summary>It declares every extension that it uses.</summary>
    public string ToText()
    {
        var names = System.Text.RegularExpressions.Regex.Matches(Root.ToJsonString(), "\"((?:KHR|EXT|VENDOR)_\\w+)\":");
        Root["extensionsUsed"] = new JsonArray([
            .. names.Select(match => match.Groups[1].Value).Distinct().Select(name => (JsonNode)name),
        ]);
        if (names.Count == 0)
        {
            Root.Remove("extensionsUsed");
        }

        return Root.ToJsonString();
    }

    public Product Load() =>
        Product.Load(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(ToText())), "square.gltf");

    private static string DataUri(string type, ReadOnlySpan<byte> bytes) =>
        $"data:{type};base64,{Convert.ToBase64String(bytes)}";

    private void Texture(Func<Vector2, Vector4> texel) =>
        Add(
            "textures",
            new JsonObject { ["source"] = Add("images", new JsonObject { ["uri"] = DataUri("image/png", Png(texel)) }) }
        );

    private int Accessor<T>(T[] values, int type, string shape)
        where T : struct
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values.AsSpan());
        int buffer = Add(
                "buffers",
                Parse($"{{'byteLength': {bytes.Length}, 'uri': '{DataUri("application/octet-stream", bytes)}'}}")
            ),
            view = Add("bufferViews", Parse($"{{'buffer': {buffer}, 'byteLength': {bytes.Length}}}"));
        return Add(
            "accessors",
            Parse($"{{'bufferView': {view}, 'componentType': {type}, 'count': {values.Length}, 'type': '{shape}'}}")
        );
    }
}
