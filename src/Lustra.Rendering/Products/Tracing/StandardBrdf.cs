using System.Text.Json.Nodes;
using Lustra.Geometry.Readers.Gltf;
using Lustra.Reflectance.Models;
using Lustra.Reflectance.Parameters;
using Lustra.Reflectance.Slabs;
using static Lustra.Reflectance.Models.OpenPbr;

namespace Lustra.Products.Tracing;

/// <summary>
/// A glTF's material with its <c>KHR_materials_</c> extensions, as the layered model in glTF's dialect.
/// </summary>
internal static class StandardBrdf
{
    // Where glTF asks for an infinite index, so that the specular colour alone sets the reflectance.
    private const float HugeIor = 1000;

    public static Brdf Of(JsonObject material, PartPaint paint, SurfaceInputs inputs)
    {
        JsonObject? Layer(string name) => material.Extension($"KHR_materials_{name}");
        JsonObject? coat = Layer("clearcoat"),
            sheen = Layer("sheen");
        ColorInput sheenColor = inputs.Color(sheen, "sheenColor", 0);
        (Parameter Parameter, object Value)[] values =
        [
            (DialectChoice, (int)Dialect.Gltf),
            (BaseColor, paint.IsEven ? new(paint.Body(default)) : inputs.Varying(paint.Body)),
            .. Layer("pbrSpecularGlossiness") is { } glossy
                ? Glossy(glossy, inputs)
                : Metallic(material["pbrMetallicRoughness"], Layer("specular"), Layer("ior"), inputs),
            (CoatWeight, inputs.Share(coat, "clearcoat", 0, channel: 0)),
            (CoatRoughness, inputs.Share(coat, "clearcoatRoughness", 0, channel: 1)),
            (CoatIor, 1.5f),
            (FuzzWeight, sheenColor.IsBlack ? 0f : 1f),
            (FuzzColor, sheenColor),
            (FuzzRoughness, inputs.Share(sheen, "sheenRoughness", 0, channel: 3)),
            .. Film(Layer("iridescence"), inputs),
            .. Stretch(Layer("anisotropy"), inputs),
        ];
        var named = values.Select(one => (one.Parameter.Name, one.Value)).Concat(inputs.CoatNormals(coat, material));
        return (Brdf)OpenPbr.Definition.Create(Arguments.Of(OpenPbr.Definition, named));
    }

    private static (Parameter, object)[] Metallic(
        JsonNode? core,
        JsonNode? specular,
        JsonNode? index,
        SurfaceInputs inputs
    ) =>
        [
            (Metalness, inputs.Share(core, "metallic", 1, channel: 2, "metallicRoughnessTexture")),
            (Roughness, inputs.Share(core, "roughness", 1, channel: 1, "metallicRoughnessTexture")),
            (SpecularWeight, inputs.Share(specular, "specular", 1, channel: 3)),
            (SpecularColor, inputs.Color(specular, "specularColor", 1)),
            (Ior, index.Number("ior", 1.5f) is var ior and not 0 ? Math.Clamp(ior, 1, HugeIor) : HugeIor),
        ];

    private static (Parameter, object)[] Glossy(JsonNode layer, SurfaceInputs inputs)
    {
        const string Packed = "specularGlossinessTexture";
        float gloss = Math.Clamp(layer.Number("glossinessFactor", 1), 0, 1);
        return
        [
            (Ior, HugeIor),
            (SpecularColor, inputs.Color(layer, "specular", 1, Packed)),
            (
                Roughness,
                inputs.MapOf(layer[Packed]) is { } map
                    ? inputs.VaryingNumber((in paint) => new(1 - (gloss * map.At(paint).W)))
                    : new(1 - gloss)
            ),
        ];
    }

    private static (Parameter, object)[] Film(JsonNode? layer, SurfaceInputs inputs)
    {
        float Micrometres(string key, float otherwise) => Math.Clamp(layer.Number(key, otherwise) / 1000, 0, 2);
        var (least, most) = (
            Micrometres("iridescenceThicknessMinimum", 100),
            Micrometres("iridescenceThicknessMaximum", 400)
        );
        return
        [
            (FilmWeight, inputs.Share(layer, "iridescence", 0, channel: 0)),
            (FilmIor, Math.Clamp(layer.Number("iridescenceIor", 1.3f), 1, 3)),
            (
                FilmThickness,
                inputs.MapOf(layer?["iridescenceThicknessTexture"]) is { } map
                    ? inputs.VaryingNumber((in paint) => new(float.Lerp(least, most, map.At(paint).Y)))
                    : new(most)
            ),
        ];
    }

    // The texture's red and green are a direction, and its blue is a strength.
    private static (Parameter, object)[] Stretch(JsonNode? layer, SurfaceInputs inputs)
    {
        float strength = Math.Clamp(layer.Number("anisotropyStrength", 0), 0, 1),
            turn = layer.Number("anisotropyRotation", 0);
        static float Angle(Vector4 texel) => MathF.Atan2((2 * texel.Y) - 1, (2 * texel.X) - 1);
        return strength > 0 && inputs.MapOf(layer!["anisotropyTexture"]) is { } map
            ?
            [
                (Anisotropy, inputs.VaryingNumber((in paint) => new(strength * map.At(paint).Z))),
                (Rotation, inputs.VaryingNumber((in paint) => new((turn + Angle(map.At(paint))) / Directions.Degree))),
            ]
            : [(Anisotropy, strength), (Rotation, turn / Directions.Degree)];
    }
}
