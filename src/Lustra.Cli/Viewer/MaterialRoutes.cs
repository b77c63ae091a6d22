using System.Text.Json.Nodes;
using Lustra.Analysis;
using Lustra.Export;
using Lustra.Reflectance;
using Lustra.Rendering;
using Lustra.Reports;
using Lustra.Runtime;
using Lustra.SphereSets;
using Microsoft.AspNetCore.Http;

namespace Lustra.Cli.Viewer;

/// <summary>The body of a request about a material.</summary>
/// <param name="Subject">The material.</param>
/// <param name="Other">For a score, the material to compare it with.</param>
/// <param name="Theta">For a lobe, the light's angle from the normal, in degrees.</param>
/// <param name="Target">For saving: "set", "json" or a target of <c>lustra export</c>.</param>
/// <param name="NeedsSets">For shading, whether even an anisotropic material must be a set, as under a finish.</param>
internal sealed record MaterialRequest(
    MaterialRef Subject,
    MaterialRef? Other = null,
    float Theta = 0,
    string Target = "",
    bool NeedsSets = false
);

/// <summary>The handlers of the page's requests about a material.</summary>
internal sealed class MaterialRoutes(MaterialCache cache, int threads)
{
    private const int MaxMapSide = 2048;

    private static readonly Note NotToScale = new(
        "On a mesh it repeats once in a unit of texture coordinates here. An export gives it its real size.",
        IsDecision: true
    );

    public IResult Facts(MaterialRequest request)
    {
        Material material = cache.Get(request.Subject),
            opened = cache.Opened(request.Subject).Whole;
        JsonObject facts = Describe(material);

        // Warnings about how a folder's maps were chosen and decoded also apply to the edited material.
        Note[] notes = Note.Of([.. opened.Maps.Count > 0 ? opened.Warnings : [], .. material.Warnings]);
        facts["notes"] = Note.ToJson(material.Meters is null ? notes : [.. notes, NotToScale]);
        return MultipartResult.Plain(facts);
    }

    public IResult Shading(MaterialRequest request)
    {
        Material material = cache.Get(request.Subject);
        Brdf brdf = material.Brdf.BlurMirror();
        var surface = MappedSurface.From(material, MaxMapSide, threads);
        IReadOnlyList<Brdf> layers = surface?.Layers ?? [brdf];
        JsonObject facts = Describe(material, surface);
        facts["isStandIn"] = request.NeedsSets && layers.Any(NeedsTable);
        MultipartResult result = new MultipartResult(facts)
            .With("halves", PreviewTables.HalfWeights(brdf))
            .With("albedo", [PreviewTables.RoughAlbedo(brdf)]);
        foreach (var (i, layer) in layers.Index())
        {
            AddShading(result, layer.BlurMirror(), i, request.NeedsSets);
        }

        return WithMaps(result, surface);
    }

    /// <summary>Those of the finish that a material was opened with.</summary>
    public IResult FinishMaps(MaterialRequest request) =>
        MappedSurface.FromFinish(cache.Opened(request.Subject).Whole, MaxMapSide, threads) is { } surface
            ? WithMaps(new(Describe(surface)), surface)
            : throw new LustraException("That material has no finish with maps. Reload the page.");

    /// <summary>A captured sample's document, and the pictures of what was held out.</summary>
    public IResult Sample(MaterialRequest request) =>
        cache.Opened(request.Subject).Base.GetSample() is var (document, images)
            ? images
                .Where(image => image.Key.StartsWith("held-out/", StringComparison.Ordinal))
                .Aggregate(new MultipartResult(document), (all, image) => all.With(image.Key, image.Value))
            : throw new LustraException("That material is no captured sample. Reload the page.");

    public IResult Score(MaterialRequest request)
    {
        Brdf reference = cache.Get(request.Subject).Brdf,
            other = cache.Get(request.Other ?? request.Subject).Brdf;
        JsonNode? psnr = JsonValues.Number(ProbeScore.Measure(reference, other, threads));
        JsonNode? turned = reference.IsIsotropic && other.IsIsotropic
            ? null
            : JsonValues.Number(ProbeScore.MeasureTurned(reference, other, threads));
        return MultipartResult.Plain(new() { ["psnr"] = psnr, ["turnedPsnr"] = turned });
    }

    public IResult Lobe(MaterialRequest request)
    {
        Brdf brdf = cache.Get(request.Subject).Brdf.BlurMirror();
        float theta = Math.Clamp(request.Theta, 0, 89);
        var (rings, views, values, angles, inPlane) = Plot.Lobe(brdf, theta);
        return new MultipartResult(new() { ["rings"] = rings, ["spokes"] = views.Length / rings })
            .With("directions", views)
            .With("values", values)
            .With("angles", angles)
            .With("polar", inPlane);
    }

    public IResult Images(MaterialRequest request)
    {
        using var png = new MemoryStream();
        Plot.ImagesOf(cache.GetSet(request.Subject)).Save(png, ImageFormat.Png, toneMap: ToneMap.Soft);
        return Results.Bytes(png.ToArray(), "image/png");
    }

    public IResult Race(MaterialRequest request)
    {
        MaterialRef subject = request.Subject;
        var aligned = (SphereSet)cache.Get(subject with { Layout = SphereSetLayout.Aligned }, isAveraged: true).Brdf;
        var race = new ShaderRace(aligned, threads);
        RaceEntry[] entries =
        [
            race.Aligned,
            ShaderRace.Of(cache.GetSet(subject with { Layout = SphereSetLayout.Classic })),
            race.Ggx(diffuse: new(0.3f), f0: new(0.04f), alpha: 0.2f),
            race.MerlTable(cache.Get(subject).Brdf),
            race.Network(ShaderRace.UntrainedNetwork()),
            race.UnderEnvironment(EnvironmentMap.BuiltIn("studio")),
        ];
        var result = new MultipartResult(
            new()
            {
                ["vertex"] = race.Vertex,
                ["lightCounts"] = ShaderRace.LightCounts.ToJsonArray(count => count),
                ["entries"] = entries.ToJsonArray(entry => new JsonObject
                {
                    ["name"] = entry.Name,
                    ["fragment"] = entry.Fragment,
                    ["textureBytes"] = entry.TextureBytes,
                    ["width"] = entry.Texture?.Width,
                    ["height"] = entry.Texture?.Height,
                    ["slices"] = entry.Texture?.Slices,
                    ["skySide"] = entry.Sky?.Width,
                }),
            }
        );

        result.With("lights", ShaderRace.Lights).With("sky", RaceEntry.Texels(entries[^1].Sky));
        return entries.Aggregate(result, (all, entry) => all.With(entry.Name, RaceEntry.Texels(entry.Texture)));
    }

    private static bool NeedsTable(Brdf brdf) => !brdf.IsIsotropic && brdf is not SphereSet;

    private static MultipartResult WithMaps(MultipartResult result, MappedSurface? surface) =>
        (surface?.Maps ?? []).Aggregate(result, (all, map) => all.With(map.Name, map.Texels));

    private void AddShading(MultipartResult result, Brdf brdf, int layer, bool needsSet)
    {
        if (NeedsTable(brdf) && !needsSet)
        {
            result.With($"table{layer}", PreviewTables.Anisotropic(brdf, threads));
            return;
        }

        SphereSet set =
            NeedsTable(brdf) ? SphereSet.Bake(brdf, new() { Threads = threads })
            : brdf as SphereSet ?? SphereSet.Tabulate(brdf, threads);
        result.With($"set{layer}", set.WithEnvironmentTable(EnvironmentDetail.Low, threads).ToBytes());
    }

    private static JsonObject Describe(Material material, MappedSurface? surface = null)
    {
        JsonObject? model = material.ToJson();
        return new()
        {
            ["name"] = material.Name,
            ["kind"] = material.Kind,
            ["description"] = Words(material, model),
            ["bytes"] = material.FileBytes,
            ["hasMaps"] = material.HasMaps,
            ["isIsotropic"] = material.Brdf.IsIsotropic,
            ["model"] = model,
            ["surface"] = surface is null ? null : Describe(surface),
        };
    }

    private static JsonObject Describe(MappedSurface surface) =>
        new()
        {
            ["layers"] = surface.Layers.Count,
            ["maps"] = surface.Maps.ToJsonArray(map => new JsonObject
            {
                ["name"] = map.Name,
                ["width"] = map.Width,
                ["height"] = map.Height,
                ["repeat"] = map.Repeat,
            }),
            ["anisotropy"] = surface.Anisotropy,
            ["anisotropyRotation"] = surface.AnisotropyRotation,
            ["notes"] = Note.ToJson(Note.Of(surface.Warnings)),
        };

    // The description to show. For a fitted model it includes the origin, which states the fit's score.
    private static string Words(Material material, JsonObject? model)
    {
        if (model is null)
        {
            return Sentence(material.Description);
        }

        JsonNode? Field(string name) => EditedModel.KeyOf(model, name) is { } key ? model[key] : null;

        string origin = Field("fit") is not null && material.Origin is [var first, .. var rest]
            ? char.ToUpperInvariant(first) + rest
            : "";
        return $"{Sentence($"{Field("description")}")} {Sentence(origin)}".Trim();
    }

    private static string Sentence(string text) => text.Length == 0 ? "" : $"{text.TrimEnd('.')}.";
}
