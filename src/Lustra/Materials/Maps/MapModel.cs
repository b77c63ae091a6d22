using System.Text.Json;
using System.Text.Json.Nodes;
using Lustra.Imaging;

namespace Lustra.Materials.Maps;

/// <summary>The model that a material's maps call for, with paths from their folder.</summary>
internal sealed class MapModel
{
    private readonly string folder;
    private readonly Dictionary<MapRole, (MapName Name, string? Channel)> maps;
    private readonly MaterialLoader loader;

    public MapModel(
        string folder,
        Dictionary<MapRole, (MapName Name, string? Channel)> maps,
        MaterialLoader loader,
        NormalConvention? stated
    )
    {
        (this.folder, this.maps, this.loader) = (folder, maps, loader);
        Root = Surface();
        if (maps.TryGetValue(MapRole.Normal, out var normal))
        {
            var (convention, note) = stated is { } given ? (given, NameOf(given)) : ConventionOf(normal.Name);
            Root = Fields(
                ("model", "normal-mapped"),
                ("normals", Map(MapRole.Normal, note)),
                ("convention", convention.ToString().ToLowerInvariant()),
                ("base", Root)
            );
        }
    }

    public JsonObject Root { get; }

    public List<MapUse> Uses { get; } = [];

    private static string NameOf(NormalConvention convention) =>
        convention == NormalConvention.Opengl ? "OpenGL" : "DirectX";

    private static JsonObject Fields(params (string Key, JsonNode? Value)[] fields) =>
        new(
            fields.Where(field => field.Value is not null).Select(field => KeyValuePair.Create(field.Key, field.Value))
        );

    private JsonObject Surface()
    {
        if (maps.ContainsKey(MapRole.SpecularShape) && maps.ContainsKey(MapRole.Specular))
        {
            JsonObject model = Fields(("model", "ggx"), ("rd", Map(MapRole.Color)));
            string PathOf(MapRole role) => Path.Combine(folder, (string)Map(role)!);
            AittalaLobe.AddTo(model, PathOf(MapRole.Specular), PathOf(MapRole.SpecularShape), loader);
            return model;
        }

        // Some libraries add a specular map to a metallic-roughness set, so only a lone gloss marks the other workflow.
        if (
            !maps.ContainsKey(MapRole.Gloss)
            || maps.ContainsKey(MapRole.Roughness)
            || maps.ContainsKey(MapRole.Metallic)
        )
        {
            return Fields(
                ("model", "metallic-roughness"),
                ("base-color", Map(MapRole.Color)),
                ("roughness", Map(MapRole.Roughness) ?? GlossAsRoughness(power: 1)),
                ("metallic", Map(MapRole.Metallic))
            );
        }

        // Unity's packed map and Poliigon's reflection are made for GGX.
        return
            maps[MapRole.Gloss].Channel is not null
            || maps.GetValueOrDefault(MapRole.Specular).Name?.Word!.Text is "refl" or "reflection"
            ? Fields(
                ("model", "ggx"),
                ("rd", Map(MapRole.Color)),
                ("f0", Map(MapRole.Specular)),
                ("alpha", GlossAsRoughness(power: 2))
            )
            : Fields(
                ("model", "blinn-phong"),
                ("rd", Map(MapRole.Color)),
                ("rs", Map(MapRole.Specular)),
                ("n", Map(MapRole.Gloss))
            );
    }

    private JsonObject? GlossAsRoughness(double power)
    {
        if (Map(MapRole.Gloss) is not { } gloss)
        {
            return null;
        }

        JsonObject map = gloss as JsonObject ?? Fields(("image", gloss));
        (map["black"], map["white"], map["power"]) = (1.0, 0.0, power);
        return map;
    }

    private JsonNode? Map(MapRole role, string note = "")
    {
        if (!maps.TryGetValue(role, out var map))
        {
            return null;
        }

        string name = JsonNamingPolicy.KebabCaseLower.ConvertName(role.ToString());
        Uses.Add(new(name, map.Name.Path, map.Channel is null ? note : $"channel {map.Channel}"));
        return map.Channel is null ? map.Name.Path : Fields(("image", map.Name.Path), ("channel", map.Channel));
    }

    private (NormalConvention Convention, string Note) ConventionOf(MapName normal)
    {
        // Substance's preset for glTF differs from that for Unreal only by a small first letter.
        bool isUnreal =
            normal.Word!.Text == MapWord.UnrealNormal
            || maps.Values.Any(map => map.Name.Path.Contains(MapWord.UnrealPacked, StringComparison.Ordinal));
        NormalConvention taken =
                normal.Word.Convention ?? (isUnreal ? NormalConvention.Directx : NormalConvention.Opengl),
            other = taken == NormalConvention.Opengl ? NormalConvention.Directx : NormalConvention.Opengl;
        bool? isUp = NormalImage.GreenPointsUp(
            loader.ReadImage(Path.Combine(folder, normal.Path), isColor: false, AlphaUse.Ignore)
        );
        string? doubt =
            isUp == (other == NormalConvention.Opengl)
                ? $"but its slopes look like {NameOf(other)}'s"
            : isUnreal && normal.Word.Convention is null ? "as the names are Unreal's"
            : null;
        if (doubt is not null)
        {
            loader.Warn(
                new(
                    "normals-guessed",
                    $"{normal.Path} is read in the {NameOf(taken)} convention, {doubt}. {OptionNames.Normals} = "
                        + $"{other} turns its green over."
                )
            );
        }

        return (
            taken,
            NameOf(taken) + (normal.Word.Convention is null ? $" is assumed; {OptionNames.Normals} decides" : "")
        );
    }
}
