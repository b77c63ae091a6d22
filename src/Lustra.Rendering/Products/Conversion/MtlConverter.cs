using System.Text.Json.Nodes;
using Lustra.Geometry;
using Lustra.Geometry.Readers;
using Lustra.Geometry.Readers.Gltf;
using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Products.Conversion;

/// <summary>Makes glTF's materials of those that a mesh's groups name, from an OBJ's <c>.mtl</c> files.</summary>
internal sealed class MtlConverter
{
    private static readonly PlainPaint Unpainted = new(new(0.8f), Metallic: 0, Roughness: 0.5f);
    private static readonly Texels White = new(1, [new(255, 255, 255)]);

    private readonly InputFile model;
    private readonly ModelFolder folder;
    private readonly Dictionary<string, MtlMaterial> known = [];
    private readonly Dictionary<string, int> indices = [],
        imageIndices = [];

    public MtlConverter(InputFile model, IEnumerable<string> libraries)
    {
        (this.model, folder) = (model, new(model));

        // A line may name several files, or one with spaces in its name. A renamed model often names its old library.
        string[] Names(string line) => folder.Find(line) is null ? line.Split(' ') : [line];
        string own = $"{FileNames.Stem(model.Path)}.mtl";
        foreach (string line in libraries.Distinct())
        {
            string[] found = [.. Names(line).Where(name => folder.Find(name) is not null)];
            found = found.Length == 0 && folder.Find(own) is not null ? [own] : found;
            Array.ForEach(found, Read);
            if (found.Length == 0)
            {
                Diagnostic missing = folder.Missing("material library", line).Diagnostic;
                Warnings.Add(new(Code.FeaturesDropped, $"{missing.Problem} Until then its materials are grey."));
            }
        }
    }

    /// <summary>The materials, with their textures and images.</summary>
    public JsonObject Root { get; } = [];

    public List<Func<byte[]>> Images { get; } = [];

    public List<(string Role, string Name)> Named { get; } = [];

    public List<LustraWarning> Warnings { get; } = [];

    public bool HasNormalMaps => Root.Items("materials").Any(material => material["normalTexture"] is not null);

    /// <summary>The index of a group's material, which is made on first use.</summary>
    public int IndexOf(MeshGroup group)
    {
        string name = group.Material ?? "default";
        if (!indices.TryGetValue(name, out int index))
        {
            var (color, metallic, roughness) = group.Paint ?? Unpainted;
            JsonObject material = new() { ["name"] = name };
            material["pbrMetallicRoughness"] = Factors(color, 1, metallic, roughness);
            index = indices[name] = Root.Append("materials", material);
            if (known.TryGetValue(name, out MtlMaterial? source))
            {
                Convert(source, material);
            }
            else if (known.Count > 0 && group.Material is not null)
            {
                Warnings.Add(new(Code.FeaturesDropped, $"no library has '{Wording.Excerpt(name)}', so that is grey."));
            }
        }

        return index;
    }

    private static float Share(float value) => Math.Clamp(value, 0, 1);

    private static JsonObject Factors(Rgb color, float alpha, float metallic, float roughness) =>
        new()
        {
            ["baseColorFactor"] = new JsonArray(Share(color.R), Share(color.G), Share(color.B), Share(alpha)),
            ["metallicFactor"] = Share(metallic),
            ["roughnessFactor"] = Share(roughness),
        };

    // Blender writes 1000 (1 - r)^2. For others it is Blinn's exponent, whose alpha is sqrt(2 / (n + 2)).
    private static float RoughnessOf(MtlMaterial source) =>
        source.Number("Ns") is not (>= 0 and var exponent) ? Unpainted.Roughness
        : source.IsBlenders ? 1 - MathF.Sqrt(exponent / 1000)
        : MathF.Pow(2 / (exponent + 2), 0.25f);

    private void Read(string name)
    {
        Named.Add(("material library", name));
        string text = TextDecoding.Decode(folder.Read("material library", name)),
            home = Path.GetDirectoryName(Path.GetFullPath(model.Path))!,
            within = Path.GetRelativePath(home, Path.GetDirectoryName(folder.Find(name))!);
        foreach (var (key, material) in MtlMaterial.Parse(text, within == "." ? "" : within))
        {
            known.TryAdd(key, material);
        }
    }

    private void Convert(MtlMaterial source, JsonObject material)
    {
        var (color, opacity) = (source.Map("map_Kd"), source.Map("map_d"));
        var (metal, rough) = (
            source.Map("map_Pm", source.IsBlenders ? "map_refl" : ""),
            source.Map("map_Pr", source.IsBlenders ? "map_Ns" : "")
        );

        // Exporters leave any colour in Kd beside a map, often black, and mean the map alone.
        float alpha = opacity is not null ? 1 : source.Number("d") ?? 1 - (source.Number("Tr") ?? 0);
        JsonObject core = Factors(
            color is null ? source.Color("Kd") ?? Unpainted.Color : new(1),
            alpha,
            metal is not null
                ? 1
                : source.Number("Pm")
                    ?? (source.IsBlenders && source.Number("illum") is 3 or 6 ? source.Number("Ka") : 0)
                    ?? 0,
            rough is not null ? 1 : source.Number("Pr") ?? RoughnessOf(source)
        );
        material["pbrMetallicRoughness"] = core;
        if (alpha < 1 || opacity is not null)
        {
            material["alphaMode"] = "BLEND";
        }

        // An opacity map is the alpha of an image that has one, and otherwise its grey.
        Put(core, "baseColorTexture", color, opacity, (c, a) =>
            Texels.Join(c, a.HasAlpha ? a : a.Map(t => new(0, 0, 0, t.R)), (rgb, cover) => rgb with { A = cover.A })
        );
        Put(
            core,
            "metallicRoughnessTexture",
            rough ?? metal,
            rough is null && metal is null ? null : metal ?? rough,
            (r, m) => Texels.Join(rough is null ? White : r, metal is null ? White : m, (g, b) => new(255, g.R, b.R))
        );
        if (source.Map("norm", "map_Bump", "bump") is { } bumps && IsNormalMap(bumps))
        {
            Put(material, "normalTexture", bumps);
            material["normalTexture"]!["scale"] = bumps.Strength;
        }

        MtlMap? glow = source.Map("map_Ke");
        Put(material, "emissiveTexture", glow);
        if ((glow is null ? source.Color("Ke") : new Rgb(1)) is { Max: > 0 } emission)
        {
            material["emissiveFactor"] = emission.Map(Share).ToJson();
        }

        if (source.Color("Ks") is { Max: 0 } && source.Number("Pr") is null && source.Map("map_Ks") is null)
        {
            Extend(material, "KHR_materials_specular", new() { ["specularFactor"] = 0 });
        }
    }

    private void Extend(JsonObject owner, string extension, JsonObject fields)
    {
        owner.Child("extensions")[extension] = fields;
        Root.Declare(extension);
    }

    // The same keyword names normals or heights, and only the picture tells which.
    private bool IsNormalMap(MtlMap map)
    {
        if (folder.Find(map.File) is null)
        {
            return true;
        }

        Rgba32[] texels = Decode(map).Levels;
        bool isBlue = texels.Average(texel => texel.B - ((texel.R + texel.G) / 2f)) > 32;
        if (!isBlue)
        {
            Warnings.Add(
                new(Code.FeaturesDropped, $"'{Wording.Excerpt(map.File)}' is left out, as glTF has no maps of heights.")
            );
        }

        return isBlue;
    }

    private Texels Decode(MtlMap? map) =>
        map is null
            ? White
            : Texels.Decode(
                InputFile.Open(folder.Find(map.File) ?? "", folder.Read("image", map.File)).Within(Disk.None)
            );

    // With a second map, the image is made of both.
    private void Put(
        JsonObject owner,
        string key,
        MtlMap? first,
        MtlMap? second = null,
        Func<Texels, Texels, Texels>? join = null
    )
    {
        if ((first ?? second) is not { } map)
        {
            return;
        }

        string identity = second is null
            ? map.File
            : $"{key}\0{first?.File}\0{second.File}\0{Root.Items("materials").Length}";
        if (!imageIndices.TryGetValue(identity, out int image))
        {
            string name = FileNames.Stem(map.File.Replace('\\', '/'));
            image = imageIndices[identity] = Root.Append("images", new JsonObject { ["name"] = name });
            Images.Add(() =>
                second is null ? folder.Read("image", map.File) : join!(Decode(first), Decode(second)).ToPng()
            );
            Named.AddRange(new[] { first, second }.OfType<MtlMap>().Select(one => ("image", one.File)));
        }

        JsonObject texture = new() { ["source"] = image };
        if (map.IsClamped)
        {
            texture["sampler"] = Root.Append("samplers", new JsonObject { ["wrapS"] = 33071, ["wrapT"] = 33071 });
        }

        JsonObject reference = new() { ["index"] = Root.Append("textures", texture) };
        owner[key] = reference;
        if (map.Scale != Vector2.One || map.Offset != Vector2.Zero)
        {
            // glTF counts v from the top.
            JsonArray offset = new(map.Offset.X, 1 - map.Scale.Y - map.Offset.Y);
            Extend(
                reference,
                GltfJson.TextureTransform,
                new() { ["scale"] = new JsonArray(map.Scale.X, map.Scale.Y), ["offset"] = offset }
            );
        }
    }
}
