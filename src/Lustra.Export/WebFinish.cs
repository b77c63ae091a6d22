using System.Text.Json.Nodes;
using Lustra.Export.Maps;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Export;

/// <summary>The finish that a web engine draws over an export's sets or maps, under three's names.</summary>
internal sealed class WebFinish
{
    private readonly OrderedDictionary<string, float> numbers = [];

    public WebFinish(MappedSurface? surface)
    {
        if (surface?.Finish is not { } finish)
        {
            return;
        }

        (Recolors, Color) = (finish.Color is not null, finish.Color is { Map: null } color ? color.Mean : null);
        if (finish.Roughen.Mean > 0)
        {
            numbers["roughness"] = MathF.Sqrt(FinishMaps.Factor(finish.Roughen));
        }

        var (weight, roughness, ior, darkening) = finish.Coat;
        if (weight.Mean > 0)
        {
            numbers["clearcoat"] = FinishMaps.Factor(weight);
            numbers["clearcoatRoughness"] = FinishMaps.Factor(roughness);
        }

        // The engine's own material has neither.
        if (weight.Mean > 0 && surface.Layers.Count > 0)
        {
            (numbers["clearcoatIor"], numbers["clearcoatDarkening"]) = (ior.Mean, darkening.Mean);
        }

        if (finish.Sparkle.Mean > 0)
        {
            (numbers["sparkle"], numbers["flakeSize"]) = (FinishMaps.Factor(finish.Sparkle), finish.FlakeSize);
        }

        Note = surface.Layers.Count > 0 ? Template.Fill("web-finish.md") : "";
    }

    public bool Recolors { get; }

    /// <summary>Null if the colour stays, or is a map.</summary>
    public Rgb? Color { get; }

    /// <summary>A paragraph for the README, if the sets lack a part of the material.</summary>
    public string Note { get; } = "";

    public IEnumerable<string> Names => numbers.Keys;

    /// <summary>A number as code; null if the finish has no use for it.</summary>
    public string? this[string name] => numbers.TryGetValue(name, out float value) ? Floats(value) : null;

    /// <summary>For an example page.</summary>
    public JsonObject ToJson()
    {
        JsonObject json = new(Names.Select(name => KeyValuePair.Create<string, JsonNode?>(name, numbers[name])));
        if (Recolors)
        {
            Rgb color = Color ?? new(1);
            json["color"] = new JsonArray(color.R, color.G, color.B);
        }

        return json;
    }
}
