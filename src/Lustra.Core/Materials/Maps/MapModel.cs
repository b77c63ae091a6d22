using System.Text.Json;
using System.Text.Json.Nodes;

namespace Lustra.Materials.Maps;

/// <summary>The model that a material's maps call for, with paths from their folder.</summary>
internal sealed class MapModel
{
    private const float UsualAlpha = 0.25f,
        LeastAlpha = 0.001f;

    private readonly Dictionary<MapRole, MapInput> inputs;

    public MapModel(MapPack pack, MapMaterial material, bool isDescribed, MaterialLoader loader)
    {
        (Folder, inputs) = (pack.Folder, material.Inputs);
        Root = Surface(material.Workflow, loader);
        if (inputs.TryGetValue(MapRole.Normal, out MapInput? normal))
        {
            var (convention, note) = NormalConventions.Settle(pack, normal, isDescribed, loader);
            Uses.Add(new("normal", normal.File!, note));
            Root = Fields(
                ("model", "normal-mapped"),
                ("normals", normal.File),
                ("convention", convention.ToString().ToLowerInvariant()),
                ("strength", Unless(1, Math.Clamp(normal.White.R, 0, 10))),
                ("repeat", Unless(1, normal.Repeat)),
                ("base", Root)
            );
        }
    }

    /// <summary>Where its paths start.</summary>
    public string Folder { get; }

    public JsonObject Root { get; }

    public List<(string Map, string File, string Note)> Uses { get; } = [];

    private static JsonObject Fields(params (string Key, JsonNode? Value)[] fields) =>
        new(
            fields.Where(field => field.Value is not null).Select(field => KeyValuePair.Create(field.Key, field.Value))
        );

    // Through decimal, so that 0.3f is written as 0.3 and not as 0.30000001192.
    private static JsonNode Number(float value) => (double)(decimal)value;

    private static JsonNode Value(Rgb value) =>
        value.Min == value.Max ? Number(value.R) : new JsonArray(Number(value.R), Number(value.G), Number(value.B));

    private static JsonNode? Unless(float usual, float value) => value == usual ? null : Number(value);

    private JsonObject Surface(Workflow workflow, MaterialLoader loader)
    {
        switch (workflow)
        {
            case Workflow.Aittala:
                JsonObject model = Fields(("model", "ggx"), ("rd", Map(MapRole.Color)));
                string PathOf(MapRole role) => Path.Combine(Folder, (string)Map(role)!);
                AittalaLobe.AddTo(model, PathOf(MapRole.Specular), PathOf(MapRole.SpecularShape), loader);
                return model;
            case Workflow.Specular:
                return Fields(
                    ("model", "ggx"),
                    ("rd", Map(MapRole.Color)),
                    ("f0", Map(MapRole.Specular)),
                    ("alpha", Roughness(power: 2) ?? Number(UsualAlpha))
                );
            case Workflow.BlinnPhong:
                return Fields(
                    ("model", "blinn-phong"),
                    ("rd", Map(MapRole.Color)),
                    ("rs", Map(MapRole.Specular)),
                    ("n", Map(MapRole.Gloss))
                );
            default:
                return Fields(
                    ("model", "metallic-roughness"),
                    ("base-color", Map(MapRole.Color)),
                    ("roughness", Roughness(power: 1)),
                    ("metallic", Map(MapRole.Metallic))
                );
        }
    }

    private JsonNode? Roughness(float power) =>
        inputs.GetValueOrDefault(MapRole.Gloss) is { } gloss
            ? Map(MapRole.Gloss, gloss with { Black = new(1 - gloss.Black.R), White = new(1 - gloss.White.R) }, power)
            : Map(MapRole.Roughness, inputs.GetValueOrDefault(MapRole.Roughness), power);

    private JsonNode? Map(MapRole role) => Map(role, inputs.GetValueOrDefault(role), power: 1);

    private JsonNode? Map(MapRole role, MapInput? input, float power)
    {
        if (input is null)
        {
            return null;
        }

        // A factor of zero leaves nothing of its image.
        if (input.File is null || input.Black == input.White)
        {
            Rgb constant = input.White.Map(value => Math.Clamp(value, 0, 1));
            return Value(power == 1 ? constant : constant.Map(value => MathF.Max(MathF.Pow(value, power), LeastAlpha)));
        }

        string name = JsonNamingPolicy.KebabCaseLower.ConvertName(role.ToString());
        Uses.Add(new(name, input.File, input.Channel is null ? "" : $"channel {input.Channel}"));
        bool isSpread = (input.Black, input.White) != (default, new Rgb(1));
        JsonObject map = Fields(
            ("image", input.File),
            ("channel", input.Channel),
            ("space", input.IsLinear ? "linear" : null),
            ("black", isSpread ? Value(input.Black) : null),
            ("white", isSpread ? Value(input.White) : null),
            ("spacing", power != 1 && input.Black.R > 0 && input.White.R > 0 ? "steps" : null),
            ("power", Unless(1, power)),
            ("repeat", Unless(1, input.Repeat))
        );
        return map.Count > 1 ? map : (JsonNode)input.File;
    }
}
