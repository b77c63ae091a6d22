using Lustra.Export.Godot;
using Lustra.Export.Maps;
using Lustra.Geometry;
using Lustra.Geometry.Readers.Gltf;
using Lustra.Materials;
using Lustra.Products;

namespace Lustra.Export.Products;

/// <summary>A product as one GLB, alone or with what shows it.</summary>
internal static class ProductExport
{
    /// <summary>One material on a mesh, by default a sphere.</summary>
    public static ExportResult OnMesh(ExportJob job)
    {
        Mesh mesh = job.Options.Mesh
            ?? (job.Sample?.Meters is { } sample ? Mesh.SphereFor(sample.X) : Mesh.BuiltIn("sphere"));
        Product product = Product.FromMesh(mesh, "mesh").AssignRest(job.Material);
        ExportResult result = Create(product, ExportTarget.Gltf, job.Options, job.Progress);
        job.Warnings.AddRange(result.Warnings);
        job.KeepsSparkle = true;
        return result;
    }

    public static ExportResult Create(Product given, ExportTarget target, ExportOptions options, ProgressScope progress)
    {
        if (target != ExportTarget.Gltf && target != ExportTarget.Godot)
        {
            WebAssets.Require();
        }

        List<LustraWarning> warnings = [];
        Product product = Editable(given, warnings).Completed();
        GltfFile source = product.Model.Gltf;
        T Reading<T>(Func<T> step) => source.File.Parse("glTF", step);

        GlbEditor glb = Reading(() => new GlbEditor(source));
        ProductEditor editor = Reading(() => new ProductEditor(product, glb));

        // The bakes take the time, so a missing file is told first. A converted model needs only some of its images.
        if (!source.IsConverted && source.Missing is [var (role, name), ..])
        {
            throw source.Folder.Missing(role, name);
        }

        if (target == ExportTarget.Godot)
        {
            GodotExport.CheckReadable(source.File, Reading(() => glb.Root.Texts("extensionsRequired").ToArray()));
        }

        Material[] worn = editor.Worn;
        var shared = new SharedSets();
        Dictionary<Material, PreparedMaterial> prepared = worn.Index().ToDictionary(one => one.Item, one =>
            PreparedMaterial.Of(
                new(one.Item, options, progress.Step(one.Index, worn.Length)),
                shared,
                SampleSets.InPlaceOf(one.Item, target, options, warnings)
            )
        );
        warnings.AddRange(prepared.Values.SelectMany(material => material.Warnings));
        ReadOnlyMemory<byte>[] pieces = Reading(() =>
        {
            editor.Apply(prepared, options.UvScale, warnings);
            return glb.Finish();
        });

        bool isOneMaterial = IsOneMaterial(given);
        ExportFile file = new(
            isOneMaterial && target == ExportTarget.Gltf ? "material.glb" : FileName(given.Name),
            pieces
        );
        ExportResult result =
            target == ExportTarget.Gltf
                ? Plain(file, prepared, isOneMaterial ? new ExportJob(worn[0], options, progress).Sample : null)
            : target == ExportTarget.Godot ? GodotExport.Around(file)
            : ProductPage.Create(target.Name, file, given.Name, glb.Root.Texts("extensionsUsed"));
        result.Summary = isOneMaterial
            ? prepared.Values.Single().Summary
            : Summary(glb.Sets.Length, product.Variants.Count);
        result.Warnings = [.. warnings.Distinct()];
        return result;
    }

    // glTF has no displacement, so the heights of a lone sample lie beside the file.
    private static ExportResult Plain(ExportFile file, Dictionary<Material, PreparedMaterial> all, SampleMaps? sample)
    {
        string about = sample?.Describe(
            "glTF has no displacement, so any relief is in `height.png`, which repeats as the other maps do."
        ) ?? "";
        return new(
            Template.Fill("gltf.md", ("FILE", file.Name), ("FIT", all.Select(Line).ToArray()), ("SAMPLE", about)),
            sample?.Height is { } heights ? [file, heights.ToFineFile()] : [file]
        );
    }

    private static bool IsOneMaterial(Product product) => product.Assignments is [(null, null, _)];

    // The user's glTF passes through as it is. Only for one material on the whole of it will its bare shape do.
    private static Product Editable(Product product, List<LustraWarning> warnings)
    {
        ProductModel model = product.Model;
        if (product.Assignments is not [(null, null, var material)])
        {
            return model.IsReshaped
                ? throw model.Gltf.File.Error(
                    Code.BadOption,
                    $"its geometry is exported as it is, so {MeshOption.IsZUp} and {MeshOption.CreaseAngle} cannot "
                        + $"apply. Leave them out."
                )
                : product;
        }

        bool hasUvs = model.Gltf.IsConverted || model.Outline.Slots.All(slot => model.Outline.Has(slot, "TEXCOORD_0"));
        string? cause =
            model.IsReshaped ? "it is turned or gets new normals"
            : material.HasMaps && !hasUvs ? "it needs texture coordinates"
            : model.Gltf.Missing is [var (role, name), ..] ? $"it lacks its {role} '{Wording.Excerpt(name)}'"
            : null;
        if (cause is null)
        {
            return product;
        }

        Phrase loss = $"{cause}, so it is written as one mesh, without its own maps and all else.";
        warnings.Add(new(Code.FeaturesDropped, loss) { Place = product.Name });
        return Product.FromMesh(product.ToMesh(), product.Name).AssignRest(material);
    }

    // The name goes into pages, addresses and commands.
    private static string FileName(string stem)
    {
        IEnumerable<char> plain = stem.Take(60).Select(c => char.IsLetterOrDigit(c) || c == '-' ? c : '_');
        return $"{string.Concat(plain.DefaultIfEmpty('_'))}.glb";
    }

    private static string Line(KeyValuePair<Material, PreparedMaterial> one) =>
        $"- `{Wording.Excerpt(one.Key.Label, 80).Replace('`', '\'')}`: {one.Value.Summary}";

    private static string Summary(int sets, int variants)
    {
        static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
        return $"{Count(sets, "sphere set")}, {Count(variants, "variant")}";
    }
}
