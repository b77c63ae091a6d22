using System.Reflection;
using Lustra.Export.Maps;
using Lustra.Materials;
using Lustra.Runtime.Shaders;
using Lustra.SphereSets.Lobes;
using Lustra.SphereSets.Lobes.Fitting;

namespace Lustra.Export.Godot;

/// <summary>The add-on for Godot 4 with a material for it, and for each version a material that needs none.</summary>
internal static class GodotExport
{
    private const string AddOnFolder = "addons/";

    // Of those that a model may require, the extensions that Godot 4.6 reads.
    private static readonly string[] KnownExtensions =
    [
        "EXT_texture_webp",
        "GODOT_single_root",
        "KHR_animation_pointer",
        "KHR_lights_punctual",
        "KHR_materials_emissive_strength",
        "KHR_materials_pbrSpecularGlossiness",
        "KHR_materials_unlit",
        "KHR_node_visibility",
        "KHR_texture_basisu",
        "KHR_texture_transform",
    ];

    public static ExportResult Create(ExportJob job)
    {
        MappedSurface? surface = WebExport.IsOneSet(job) ? null : job.Mapped(support: FinishSupport.Whole);
        ExportJob mean = surface is null ? job : job.For(job.Material, job.Progress.Silent());
        SphereSet set = WithTable(mean);
        ExportFile[] sets = surface is null
                ? [new("set.ktx2", set.ToBytes())]
                : job.ForEachLayer(surface, (layer, number) =>
                    new ExportFile($"layer{number}-set.ktx2", WithTable(layer).ToBytes())
                ),
            own = sets.Length > 0
                ? [.. sets, .. AddOnMaterial.Files(job, sets, surface)]
                : StandardMaterial.Files(job, surface!);
        if (surface is not null)
        {
            job.Warnings.AddRange(
                mean.Warnings.Except(job.Warnings).Select(one => one.Kind switch
                {
                    Code.MapsAveraged => OnlyWithoutAddOn(one),
                    Code.SparkleAveraged when job.KeepsSparkle => OnlyWithoutAddOn(one),
                    _ => one,
                }).ToArray()
            );
        }

        string? sample = job.Sample?.Describe(
            job.Sample.Meters is null
                ? "The UV scale of `material.tres` sets how often it repeats."
                : "`material.tres` has that size where a unit of texture coordinates is a metre. On another mesh,\n"
                    + "multiply its UV scale by the metres that a unit spans."
        );
        string readme = Template.Fill(
            "godot.md",
            ("MATERIAL", Template.Fill(sets.Length > 0 ? "godot-sets.md" : "godot-maps.md") + sample),
            ("GRAIN", set.IsIsotropic ? "" : Template.Fill("godot-grain.md"))
        );
        return new(readme, [.. own, .. SelfContained(job, set), .. AddOn()])
        {
            Summary = sets.Length > 0 ? "" : $"metallic-roughness, {surface!.Summary}",
        };
    }

    /// <summary>A product's file, with the add-on that imports it.</summary>
    public static ExportResult Around(ExportFile product) =>
        new(Template.Fill("godot-product.md", ("FILE", product.Name)), [product, .. AddOn()]);

    /// <summary>Fails if Godot would refuse a model that requires these extensions.</summary>
    public static void CheckReadable(InputFile model, IEnumerable<string> required)
    {
        if (required.Except(KnownExtensions).FirstOrDefault() is { } unknown)
        {
            throw model.Error(
                Code.BadOption,
                $"it needs {Wording.Excerpt(unknown)}, which Godot cannot read. Save the model without that extension."
            );
        }
    }

    private static ExportFile[] AddOn()
    {
        Assembly assembly = typeof(GodotExport).Assembly;
        return
        [
            .. from name in assembly.GetManifestResourceNames().Order(StringComparer.Ordinal)
            where name.StartsWith(AddOnFolder, StringComparison.Ordinal)
            select new ExportFile(name.Replace('\\', '/'), TextTemplate.Read(assembly, name)),
        ];
    }

    private static SphereSet WithTable(ExportJob job)
    {
        SphereSet set = job.AsSet();
        return set.With(job.TableOf(set));
    }

    private static ExportFile[] SelfContained(ExportJob job, SphereSet given)
    {
        SphereSet set = given;

        // Their shader reads a volume, as a sheet of slices.
        if (given.Texture.Depth == 0)
        {
            Phrase problem = $"this {given.Stored.Layout} set is baked again. Its source would give a better one.";
            job.Warnings.Add(OnlyWithoutAddOn(new(Code.SetBakedAgain, problem)));
            set = SphereSet.Bake(given, new() { Origin = given.Origin, Threads = job.Threads }, job.Progress.Silent());
        }

        LobeTable table = given.Table as LobeTable ?? MeanTable(job, set);
        SelfContainedMaterial[] versions = [SelfContainedMaterial.Three, SelfContainedMaterial.Four];
        return [.. versions.Select(version => new ExportFile(version.File, version.Write(set, table, job.Threads)))];
    }

    private static LobeTable MeanTable(ExportJob job, SphereSet set)
    {
        Phrase problem = "the grain shows under lamps only, and the sky lights the material's mean over azimuth.";
        job.Warnings.Add(OnlyWithoutAddOn(Conversion.Loss(job.Material, Code.SkyNotStretched, problem)));
        var size = TableSize.For(EnvironmentDetail.High, isIsotropic: true);
        return LobeFitter.Fit(set.AverageOverAzimuth(), size, job.Threads, job.Progress.Silent());
    }

    private static LustraWarning OnlyWithoutAddOn(LustraWarning loss) =>
        loss with
        {
            Problem = $"in godot3.tres and godot4.tres, but not in material.tres, {loss.Problem}",
        };
}
