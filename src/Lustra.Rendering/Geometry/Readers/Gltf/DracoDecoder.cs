using System.Text.Json.Nodes;

namespace Lustra.Geometry.Readers.Gltf;

/// <summary>
/// Unpacks <c>KHR_draco_mesh_compression</c>. Draco has no decoder for .NET, so its own, which is WebAssembly, is
/// carried in this assembly and run by Node.js.
/// </summary>
internal static class DracoDecoder
{
    private const string Prefix = "draco/",
        Advice = "Unpack it with 'npx @gltf-transform/cli copy MODEL unpacked.glb'";

    private static readonly Dictionary<string, int> Components = new()
    {
        ["SCALAR"] = 1,
        ["VEC2"] = 2,
        ["VEC3"] = 3,
        ["VEC4"] = 4,
    };

    /// <summary>Gives each compressed attribute an accessor into a buffer of its own, in a copy of the JSON.</summary>
    public static void Unpack(GltfFile gltf, JsonObject root, Func<byte[], int> addView)
    {
        JsonObject[] packed =
        [
            .. from mesh in root.Items("meshes")
            from primitive in mesh.Items("primitives")
            where primitive.Extension(GltfJson.Draco) is not null
            select primitive,
        ];
        if (packed.Length == 0)
        {
            return;
        }

        string node = FindNode(gltf.File);
        using var scratch = Scratch.PrivateFolder();
        string PathOf(string name) => Path.Combine(scratch.Path, name);

        List<(JsonObject Owner, string Key, JsonObject Accessor)> outputs = [];
        JsonObject Output(JsonObject owner, string key, int? id)
        {
            JsonObject accessor = root.Item("accessors", (int)owner[key]!)!.Copy();
            accessor["componentType"] = id is null ? 5125 : (int)accessor["componentType"]!;
            outputs.Add((owner, key, accessor));
            return new() { ["id"] = id, ["type"] = (int)accessor["componentType"]!, ["file"] = $"{outputs.Count}" };
        }

        JsonArray jobs = [];
        foreach (var (index, primitive) in packed.Index())
        {
            JsonObject draco = primitive.Extension(GltfJson.Draco)!,
                attributes = primitive.Child("attributes");
            File.WriteAllBytes(PathOf($"{index}.drc"), gltf.View((int)draco["bufferView"]!));
            primitive["indices"] ??= root.Append("accessors", new JsonObject { ["type"] = "SCALAR" });
            jobs.Add(
                (JsonNode)new JsonArray([
                    Output(primitive, "indices", id: null),
                    .. from attribute in draco.Child("attributes")
                    where attributes.ContainsKey(attribute.Key)
                    select Output(attributes, attribute.Key, (int)attribute.Value!),
                ])
            );
            primitive["mode"] = 4;
            primitive.Remove("extensions");
        }

        File.WriteAllText(PathOf("jobs.json"), jobs.ToJsonString());
        foreach (string name in Resources())
        {
            using FileStream copy = File.Create(PathOf(name[Prefix.Length..]));
            typeof(DracoDecoder).Assembly.GetManifestResourceStream(name)!.CopyTo(copy);
        }

        OutsideProgram.Run(node, scratch.Path, ["unpack.cjs", $"{InputFile.MaxBytes}"], cause =>
            gltf.File.Damaged($"its Draco geometry cannot be decoded ({Wording.Excerpt(cause, 160).Trim(' ', '.')})")
        );
        foreach (var (index, (owner, key, accessor)) in outputs.Index())
        {
            byte[] bytes = File.ReadAllBytes(PathOf($"{index + 1}"));
            int size = (int)accessor["componentType"]! switch
            {
                5120 or 5121 => 1,
                5122 or 5123 => 2,
                _ => 4,
            };
            accessor["count"] = bytes.Length / (size * Components[(string)accessor["type"]!]);
            (accessor["bufferView"], accessor["byteOffset"]) = (addView(bytes), 0);
            owner[key] = root.Append("accessors", accessor);
        }
    }

    private static string[] Resources() =>
        Array.FindAll(typeof(DracoDecoder).Assembly.GetManifestResourceNames(), name =>
            name.StartsWith(Prefix, StringComparison.Ordinal)
        );

    private static string FindNode(InputFile file) =>
        Resources().Length == 0
            ? throw file.Error(
                Code.MissingProgram,
                $"its geometry is Draco's, and this build, made without npm, has no decoder. {Advice}."
            )
            : OutsideProgram.Find("node")
                ?? throw file.Error(
                    Code.MissingProgram,
                    $"its geometry is Draco's, whose decoder needs Node.js on the PATH. {Advice} elsewhere, or "
                        + $"install Node.js."
                );
}
