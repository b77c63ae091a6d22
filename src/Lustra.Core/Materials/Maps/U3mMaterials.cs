using System.Text.Json;
using Lustra.Measured.Lab;

namespace Lustra.Materials.Maps;

/// <summary>
/// The sides of a fabric in the apparel industry's Unified 3D Material, versions 1.0 and 1.1. Each input has a
/// constant, and may have a texture, which then takes its place.
/// </summary>
internal sealed class U3mMaterials(MapDocument document, JsonElement side)
{
    private static readonly string[] Sides = ["front", "back", "side"],
        OtherLobes = ["anisotropy_value", "clearcoat_value", "sheen_value", "subsurface_value", "transmission"];

    public static bool Recognizes(InputFile file) =>
        file.Extension == ".u3m" || LabJson.HasKeys(file, "schema", "material", "front");

    public static bool Recognizes(JsonElement root) => root.At("material").ValueKind == JsonValueKind.Object;

    public static IEnumerable<MapCandidate> Of(MapDocument document)
    {
        JsonElement material = document.Root.At("material");
        string name = material.At("name").Text() is [_, ..] given ? given : FileNames.Stem(document.Path);
        return Sides
            .Where(side => material.At(side).ValueKind == JsonValueKind.Object)
            .Select((side, i) =>
                document.Candidate($"{name} {side}", new U3mMaterials(document, material.At(side)).Read(), i > 0)
            );
    }

    private static Rgb? Color(JsonElement color) =>
        (color.At("r").Number(), color.At("g").Number(), color.At("b").Number()) is ({ } r, { } g, { } b)
            ? new Rgb((float)r, (float)g, (float)b).Map(value => Math.Clamp(value, 0, 1))
            : null;

    private MapMaterial Read()
    {
        Dictionary<MapRole, MapInput?> inputs = new()
        {
            [MapRole.Color] = BaseColor(),
            [MapRole.Roughness] = Number("roughness"),
            [MapRole.Metallic] = Number("metalness"),
            [MapRole.Normal] = Normal(),
        };
        bool IsUsed(string key) => Image(key) is not null || side.At(key, "constant").Number() > 0;

        return new(
            Workflow.MetallicRoughness,
            inputs.Where(input => input.Value is not null).ToDictionary(input => input.Key, input => input.Value!)
        )
        {
            Dropped = Array.FindAll(OtherLobes, IsUsed),
        };
    }

    // Each image has a width on the fabric, and the colour's is the tile.
    private MapInput? Image(string key) =>
        side.At(key, "texture", "image", "path").Text() is [_, ..] path
            ? new(path)
            {
                Repeat = Width("basecolor") / Width(key) is >= 1e-3 and <= 1e4 and var ratio ? (float)ratio : 1,
            }
            : null;

    private double? Width(string key) => side.At(key, "texture", "image", "width").Number();

    private float Setting(string key, string name, float otherwise) =>
        (float)Math.Clamp(side.At(key, "texture", name).Number() ?? otherwise, -1e6, 1e6);

    private MapInput? Number(string key) =>
        Image(key) is { } image
            ? image with
            {
                Black = new(Setting(key, "offset", 0)),
                White = new(Setting(key, "offset", 0) + Setting(key, "factor", 1)),
            }
        : side.At(key, "constant").Number() is { } constant
            ? new(null) { White = new((float)Math.Clamp(constant, 0, 1)) }
        : null;

    private MapInput? Normal() =>
        Image("normal") is { } image
            ? image with
            {
                White = new(Setting("normal", "scale", Setting("normal", "factor", 1))),
                Normals = (NormalConvention.Opengl, "as U3M uses it"),
            }
            : null;

    private MapInput? BaseColor()
    {
        if (Image("basecolor") is not { } image)
        {
            return Color(side.At("basecolor", "constant")) is { } srgb
                ? new(null) { White = srgb.Map(Srgb.ToLinear) }
                : null;
        }

        // The example in U3M 1.0's specification has the mode "add" with a white factor, and means the unchanged image.
        Rgb factor = Color(side.At("basecolor", "texture", "factor")) ?? new(1);
        return side.At("basecolor", "texture", "mode").Text() switch
        {
            "" or "multiply" => image with { White = factor },
            _ when factor.Min == 1 || document.Root.At("schema").Text() == "1.0" => image with { White = factor },
            "add" => image with { Black = factor, White = new Rgb(1) + factor },
            "subtract" => image with { Black = factor * -1, White = new Rgb(1) - factor },
            "divide" when factor.Min > 1e-6f => image with { White = factor.Map(value => 1 / value) },
            var mode => throw document.Error(
                Code.Unsupported,
                $"the mode '{Wording.Excerpt(mode)}' of its base colour is unsupported. Export it with that applied."
            ),
        };
    }
}
