using System.Text.Json.Nodes;
using Lustra.Geometry.Readers.Gltf;
using Lustra.Reflectance.Models;
using Lustra.Reflectance.Parameters;
using Lustra.SphereSets;

namespace Lustra.Products.Tracing;

/// <summary>Reads <c>LUSTRA_materials_sphere_set</c> back: a file's sets, under each material's finish.</summary>
internal sealed class SetBrdf(GltfFile gltf)
{
    private readonly Dictionary<int, SphereSet> sets = [];

    /// <summary>The radius is the model's in its own units, by which the tracer divides all lengths.</summary>
    public Brdf Of(JsonObject material, JsonObject ours, SurfaceInputs inputs, float radius)
    {
        ColorInput color = inputs.Color(ours, "color", 1);
        bool recolors = (bool?)ours["recolor"] == true;
        float added = Math.Clamp(ours.Number("roughnessFactor", 0), 0, 1);
        (string Name, object Value)[] values =
        [
            ("base", Blend(ours, inputs)),
            .. recolors ? [("color", color)] : ((string, object)[])[],
            (
                "roughen",
                added > 0 && inputs.MapOf(ours["roughnessTexture"]) is { } map
                    ? inputs.VaryingNumber((in paint) => new(MathF.Pow(added * map.At(paint).Y, 2)))
                    : new(added * added)
            ),
            ("sparkle", inputs.Share(ours, "sparkle", 0, channel: 0)),
            ("flake-size", Math.Clamp(ours.Number("flakeSize", 0) / radius, 1e-6f, 1e3f)),
            ("coat", inputs.Share(ours, "clearcoat", 0, channel: 0)),
            ("coat-roughness", inputs.Share(ours, "clearcoatRoughness", 0, channel: 1)),
            ("coat-ior", Math.Clamp(ours.Number("clearcoatIor", 1.6f), 1, 3)),
            ("coat-darkening", Math.Clamp(ours.Number("clearcoatDarkening", 1), 0, 1)),
            .. inputs.CoatNormals(ours, material),
        ];
        var finished = (Brdf)Finish.Definition.Create(Arguments.Of(Finish.Definition, values));
        return recolors || color == ColorInput.White ? finished : new Sum([(finished, color)]);
    }

    private Brdf Blend(JsonObject ours, SurfaceInputs inputs)
    {
        float degrees = ours.Number("anisotropyRotation", 0) / Directions.Degree;
        Brdf[] layers = [.. ours.Indices("sets").Select(index => Grain.Turn(Read(index), degrees))];
        if (layers.Length is 0 or > 4)
        {
            throw gltf.File.Damaged($"{ours.GetPath()[2..]} names {layers.Length} sets, and not from 1 to 4");
        }

        if (layers.Length == 1 || inputs.MapOf(ours["maskTexture"]) is not { } mask)
        {
            return layers[0];
        }

        Vector4 used = new(1, layers.Length > 2 ? 1 : 0, layers.Length > 3 ? 1 : 0, 0);
        ColorInput Share(int layer) => inputs.Varying((in paint) =>
            new(layer > 0 ? mask.At(paint)[layer - 1] : MathF.Max(1 - Vector4.Dot(mask.At(paint), used), 0))
        );

        (Brdf, ColorInput Weight)[] parts = [.. layers.Select((layer, i) => (layer, Share(i)))];
        return new Sum(parts) { IsBlend = true, Maps = [.. parts.Select(part => part.Weight.Map!)] };
    }

    private SphereSet Read(int index)
    {
        if (!sets.TryGetValue(index, out SphereSet? set))
        {
            int view = (int)gltf.Root.Extension(GltfJson.SphereSets).Item("sets", index)!["bufferView"]!;
            set = sets[index] = SphereSet.Read(new($"{gltf.File.Path}: sphere set {index}", [.. gltf.View(view)]));
        }

        return set;
    }
}
