using System.Text.Json.Nodes;
using Lustra.Export.Gltf;
using Lustra.Export.Maps;
using Lustra.Export.Pbr;
using Lustra.Geometry.Readers.Gltf;
using Lustra.Materials;
using Lustra.Reflectance.Finishes;

namespace Lustra.Export.Products;

/// <summary>A material as glTF holds it on any part: its standard fit, and its sets under their finish.</summary>
internal sealed class PreparedMaterial
{
    // A viewer exports after every change, and most materials are then the same as before.
    private static readonly ConditionalWeakTable<Material, PreparedMaterial> Plain = [],
        Averaged = [];

    private readonly List<SurfaceMap> maps = [];

    private PreparedMaterial(ExportJob job, SharedSets shared, Material? measured)
    {
        ExportJob ofSets = measured is null ? job : job.For(measured, job.Progress);
        Brdf brdf = ofSets.Material.Brdf;
        bool hasSets =
            MappedSurface.LayersOf(FinishSplit.Bare((brdf as Finished)?.Base ?? brdf), BlendLayer.Most) is not null;
        MappedSurface? layered = hasSets ? ofSets.Mapped(support: FinishSupport.Apart) : null;
        string name = SharedSets.NameOfBase(job.Material);
        SetFile Bake(Brdf layer, int i) =>
            shared.Of(
                job.For(
                    new(layer, layered!.Layers.Count > 1 ? $"layer {i + 1} of {name}" : name),
                    job.Progress.Step(i, layered.Layers.Count)
                )
            );

        // Each has stretches that one thread runs, which the other fills.
        ExportJob fit = job.For(job.Material, hasSets ? job.Progress.Silent() : job.Progress);
        object[] both = Workers.Map<object>(2, job.Threads, i =>
            i == 0 ? (layered?.Layers ?? []).Select(Bake).ToArray() : PbrSurface.Of(fit, GltfBrdf.Format, "glTF")
        );
        (Sets, var surface) = ((SetFile[])both[0], (PbrSurface)both[1]);
        job.Warnings.AddRange(fit.Warnings);
        maps.AddRange(GltfTextures.WithBaseNormals(surface.Maps));
        maps.AddRange(job.Sample?.Occlusion is { } occlusion ? [occlusion] : []);
        Json = surface.Fit is null ? [] : GltfMaterial.ToJson(surface.Fit);
        GltfTextures.AddTo(Json, [.. maps], surface);
        IEnumerable<string> extensions = (Json["extensions"]?.AsObject() ?? []).Select(one => one.Key.Split('_')[^1]);
        Summary = $"{string.Join(" + ", extensions.Prepend("metallic-roughness"))}, {surface.Score}";
        if (layered is not null)
        {
            Json.Child("extensions")[GltfJson.SphereSets] = Extension(layered);
        }

        job.WarnOfLostLight(ExportTarget.Gltf);
        IEnumerable<LustraWarning> ofFiles = SampleSets.Told(job.Material, Sets.SelectMany(set => set.Warnings));
        Warnings = [.. ofFiles.Union(ofSets.Warnings).Union(job.Warnings)];
        Images = [.. maps.Select(map => new Lazy<ExportFile>(map.ToFineFile))];
    }

    /// <summary>
    /// Its textures are indices into <see cref="Maps"/>. Their repeats, its sets and its flakes' size are still unset.
    /// </summary>
    public JsonObject Json { get; }

    public IReadOnlyList<SurfaceMap> Maps => maps;

    /// <summary>Each of <see cref="Maps"/> as a PNG.</summary>
    public Lazy<ExportFile>[] Images { get; }

    public SetFile[] Sets { get; }

    /// <summary>The standard fit and its score, in words.</summary>
    public string Summary { get; }

    public LustraWarning[] Warnings { get; }

    /// <summary>A captured sample's own sets may be given, and its plain maps are then the standard fit.</summary>
    public static PreparedMaterial Of(ExportJob job, SharedSets shared, Material? measured = null) =>
        (job.Options.AverageAzimuth ? Averaged : Plain).GetValue(measured ?? job.Material, _ =>
            new(job, shared, measured)
        );

    private JsonObject Extension(MappedSurface surface)
    {
        JsonObject json = new() { ["sets"] = new JsonArray() };
        var finish = new WebFinish(surface);
        if (finish.Recolors)
        {
            (json["recolor"], json["colorFactor"]) = (true, (finish.Color ?? new(1)).ToJson());
        }

        foreach (var (name, value) in finish.ToJson().Where(field => field.Key != "color"))
        {
            bool isFactor = name is "roughness" or "sparkle" or "clearcoat" or "clearcoatRoughness";
            json[isFactor ? $"{name}Factor" : name] = (float)value!;
        }

        (string Map, string Key)[] textures =
        [
            (MappedSurface.Mask, "maskTexture"),
            (FinishMaps.Color, "colorTexture"),
            (FinishMaps.Roughness, "roughnessTexture"),
            (FinishMaps.Sparkle, "sparkleTexture"),
            (FinishMaps.Coat, "clearcoatTexture"),
            (FinishMaps.CoatRoughness, "clearcoatRoughnessTexture"),
            (FinishMaps.CoatNormal, "clearcoatNormalTexture"),
        ];
        foreach (var (name, key) in textures.Where(texture => surface[texture.Map] is not null))
        {
            json[key] = GltfTextures.Reference(maps.Count);
            maps.Add(surface[name]!);
        }

        return json;
    }
}
