using System.Text.Json.Nodes;
using Lustra.Export.Ramps;
using Lustra.Reflectance.Finishes;
using static Lustra.Export.Ramps.RampedBrdf;

namespace Lustra.Export.Blender;

/// <summary>Writes material.json. engines/blender/document.py describes its fields.</summary>
internal static class BlenderDocument
{
    // Only a placement needs the second, so an earlier extension still reads all other documents.
    private const int PlainVersion = 1,
        PlacedVersion = 2;

    public static JsonObject Of(
        string name,
        BlenderFit[] fits,
        MappedSurface? surface,
        Finisher? finish,
        SurfaceMap[] maps
    ) =>
        new()
        {
            ["version"] = PlainVersion,
            ["name"] = name,
            ["facings"] = Numbers(Facings),
            ["layers"] = new JsonArray([.. fits.Select(Layer)]),
            ["color"] = Numbers(surface?[MappedSurface.BaseColor]?.MeanColor() ?? default),
            ["anisotropy"] = surface?.Anisotropy ?? 0,
            ["turn"] = surface?.AnisotropyRotation ?? 0,
            ["finish"] = finish is null ? [] : Inputs(finish),
            ["maps"] = new JsonObject(maps.Select(map => KeyValuePair.Create<string, JsonNode?>(map.Name, Map(map)))),
        };

    /// <summary>Adds how the job's maps lie on a mesh, unless that is plainly by its coordinates.</summary>
    public static void Place(JsonObject document, ExportJob job)
    {
        if (job.Sample is not null || job.Scale != Vector2.One)
        {
            document["version"] = PlacedVersion;
            document["placement"] = new JsonObject
            {
                ["copies"] = Numbers([job.Scale.X, job.Scale.Y]),
                ["per_meter"] = job.Sample?.Meters is not null,
                ["depth"] = job.Sample?.Depth ?? 0,
            };
        }
    }

    private static JsonArray Numbers(IEnumerable<float> values) => new([.. values.Select(value => (JsonNode)value)]);

    private static JsonArray Numbers(Rgb color) => Numbers([color.R, color.G, color.B]);

    private static JsonObject Map(SurfaceMap map) => new() { ["repeat"] = map.Repeat, ["file"] = $"{map.Name}.png" };

    private static JsonObject Inputs(Finisher finish)
    {
        JsonObject inputs = new()
        {
            ["Roughen"] = finish.Roughen.Mean,
            ["Coat"] = finish.Coat.Weight.Mean,
            ["Coat Roughness"] = finish.Coat.Roughness.Mean,
            ["Coat IOR"] = finish.Coat.Ior.Mean,
            ["Coat Darkening"] = finish.Coat.Darkening.Mean,
            ["Sparkle"] = finish.Sparkle.Mean,
            ["Flake Size"] = finish.FlakeSize,
        };
        if (finish.Color is { Mean: var color })
        {
            inputs["Color"] = Numbers([color.R, color.G, color.B, 1]);
        }

        return inputs;
    }

    private static JsonObject Layer(BlenderFit fit) =>
        new()
        {
            ["color"] = Numbers(fit.Body.Color),
            ["brightest"] = fit.Brightest,
            ["albedo"] = Numbers(fit.Body.Albedo),
            ["body_albedo"] = fit.Body.BodyAlbedo,
            ["matte"] = Vector4.Sum(fit.Body.Diffuse),
            ["metals"] = new JsonArray([
                .. new[] { fit.Body.Narrow, fit.Body.Broad }.Select(lobe => Numbers([lobe.Body, lobe.Alpha])),
            ]),
            ["grain"] = fit.Cycles.Own.IsIsotropic ? null : float.DegreesToRadians(fit.Turn),
            ["fits"] = new JsonObject { ["CYCLES"] = Lobes(fit.Cycles), ["EEVEE"] = Lobes(fit.Eevee) },
        };

    private static JsonObject Lobes(EngineFit fit)
    {
        JsonObject Colors(int first)
        {
            JsonArray Of(RampedBrdf ramps) => new([.. ramps.Stops.Select(stop => Numbers(stop[first..(first + 3)]))]);
            return new()
            {
                ["own"] = Of(fit.Own),
                ["black"] = Of(fit.Black),
                ["white"] = Of(fit.White),
            };
        }

        JsonNode Glossy(RampLobe kind, int lobe) =>
            new JsonObject
            {
                ["distribution"] = kind == SmithLobe.Beckmann ? "BECKMANN" : "GGX",
                ["colors"] = Colors(First(lobe)),
                ["roughness"] = Numbers(fit.Own.Ramp(First(lobe) + Roughness)),
                ["anisotropy"] = Numbers(fit.Own.Ramp(First(lobe) + Anisotropy)),
                ["tilt"] = Numbers(fit.Own.Ramp(First(lobe) + Tilt)),
            };
        return new() { ["diffuse"] = Colors(0), ["glossy"] = new JsonArray([.. fit.Own.Lobes.Select(Glossy)]) };
    }
}
