using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Lustra.Export;
using Lustra.Products;
using Microsoft.AspNetCore.Http;

namespace Lustra.Cli.Viewer;

/// <summary>One <c>--assign</c> or <c>--variant</c>.</summary>
/// <param name="Variant">Null for the default.</param>
/// <param name="Part">Null for all that has no other material, in the default alone.</param>
/// <param name="Subject">Its material.</param>
internal sealed record PartChoice(string? Variant, string? Part, MaterialRef Subject);

/// <summary>The body of a request to save a product.</summary>
/// <param name="Mesh">The id of the model in the asset store.</param>
/// <param name="Choices">In the order of the command's flags.</param>
/// <param name="Target">"gltf", "three" or "babylon".</param>
internal sealed record ProductRequest(string Mesh, PartChoice?[] Choices, string Target);

/// <summary>
/// A product's file, which the page gets once and dresses by itself, and the export of the choices that it made.
/// </summary>
internal sealed class ProductRoutes(AssetStore assets, MaterialCache cache, int threads)
{
    // An export remembers its bakes by the material, so each keeps its renamed twin.
    private readonly ConditionalWeakTable<Material, Material> renamed = [];

    public IResult Open(string id)
    {
        OpenedModel model = assets.Get<OpenedModel>(id);
        Product product = model.Product;
        ExportResult plain = model.Plain;
        JsonObject facts = new()
        {
            ["parts"] = product.Parts.ToJsonArray(Describe),
            ["variants"] = product.Variants.ToJsonArray(name => name),
            ["choices"] = JsonSerializer.SerializeToNode(model.Choices, ViewerJson.Default.PartChoiceArray),
            ["notes"] = Note.ToJson(model.NotesOf([.. product.Warnings, .. plain.Warnings])),
        };
        return new MultipartResult(facts).With("file", plain.Files[1].Bytes);
    }

    public IResult Save(ProductRequest request)
    {
        OpenedModel model = assets.Get<OpenedModel>(request.Mesh);
        ExportTarget target = ExportTarget.Find(request.Target) is { TakesProducts: true } known
            ? known
            : throw new LustraException("There is no such thing to save. Reload the page.");
        ExportResult result = model.Reading(() =>
            Exporter.Export(Assigned(model.Product, request.Choices), target, new() { Threads = threads })
        );
        Note[] notes = model.NotesOf(result.Warnings);
        ExportFile glb = result.Files.First(file => FileNames.Extension(file.Name) == ".glb");
        Download download =
            target == ExportTarget.Gltf
                ? new(glb.Name, glb.Bytes, notes)
                : Download.OfExport($"{Path.GetFileNameWithoutExtension(glb.Name)}-{target}.zip", result, notes);
        return download.ToResult();
    }

    private static JsonObject Describe(ProductPart part) =>
        new()
        {
            ["name"] = part.Name,
            ["kind"] = part.Kind,
            ["triangles"] = part.Triangles,
            ["description"] = part.Description,
            ["primitives"] = part.Primitives.ToJsonArray(one => new JsonArray(one.Node, one.Primitive)),
        };

    // As on the command line, equal choices get one material.
    private Product Assigned(Product product, PartChoice?[] choices)
    {
        Dictionary<string, Material> materials = [];
        foreach (PartChoice? choice in choices)
        {
            if (choice is not ({ Part: not null } or { Variant: null }))
            {
                throw new LustraException("A choice names no part. Reload the page.");
            }

            var (variant, part, subject) = choice;
            string key = $"{subject}";
            Material material = materials[key] = materials.GetValueOrDefault(key) ?? MaterialOf(subject);
            product = part is null ? product.AssignRest(material) : product.Assign(part, material, variant);
        }

        return product;
    }

    // The file names a set after the base of its finish, which a finish from the panel does not tell by itself.
    private Material MaterialOf(MaterialRef subject)
    {
        Material material = cache.Get(subject);
        OpenedMaterial opened = cache.Opened(subject);
        return subject.Finish is null || material == opened.Whole || material.GetSample() is not null
            ? material
            : renamed.GetValue(material, _ => new(material.Brdf, opened.BaseLabel));
    }
}
