using System.Text.Json.Nodes;
using Lustra.Materials.Maps;
using Lustra.Reflectance.Models;

namespace Lustra.Materials.MaterialX;

/// <summary>Reads one material of a MaterialX document, version 1.38 or 1.39, as the <c>openpbr</c> model.</summary>
internal static class MtlxReader
{
    /// <summary>The model, with paths from <paramref name="folder"/>, and what it is in words.</summary>
    public static (JsonObject Model, string Summary) Read(InputFile file, string folder, MaterialLoader loader)
    {
        MtlxElement root = MtlxElement.Parse(file);
        if (Version.TryParse(root["version"], out Version? version) && version < new Version(1, 38))
        {
            throw file.Unsupported($"MaterialX {version}", "Save it as version 1.38 or later.");
        }

        MtlxElement material = Choose(file, Materials(root), loader),
            shader = material.Category == "surfacematerial" ? ShaderOf(material) : material;
        SurfaceNode kind =
            Array.Find(SurfaceNode.All, known => known.Category == shader.Category && shader["inherit"] is null)
            ?? throw shader.Error(
                Code.Unsupported,
                $"its surface is {shader}{(shader["inherit"] is null ? "" : ", which inherits")}. Lustra reads only "
                    + $"plain {Wording.List(SurfaceNode.All.Select(known => known.Category))} nodes. Convert it to one."
            );
        var images = new MtlxImages(loader, folder);
        var values = new SurfaceValues(shader, kind, images);
        JsonObject model = new MtlxModel(shader, kind, images, loader).Write(values);

        List<string> lost = [.. values.Losses()];
        if (Connected(material, "displacementshader") is not null)
        {
            lost.Add("displacement");
        }

        if (lost.Count > 0)
        {
            loader.Warn(
                Code.FeaturesDropped,
                $"it has {Wording.List(lost)}, which a BRDF cannot hold. It is shown without."
            );
        }

        if (values.IsOn(OpenPbr.SubsurfaceWeight))
        {
            loader.Warn(
                Code.FeaturesDropped,
                "its subsurface scattering is shown as a diffuse colour, so light does not spread under the surface."
            );
        }

        return (model, $"{kind.Category} '{Wording.Excerpt(material.Name)}'");
    }

    // A graph with a nodedef defines a kind of node, and is no material. A shader counts if nothing binds one.
    private static MtlxElement[] Materials(MtlxElement root)
    {
        static IEnumerable<MtlxElement> Nodes(MtlxElement scope) =>
            scope.Children.SelectMany(child =>
                child.Category != "nodegraph" ? [child]
                : child["nodedef"] is null ? Nodes(child)
                : []
            );

        return Nodes(root).Where(node => node.Category == "surfacematerial").ToArray() is [_, ..] materials
            ? materials
            : [.. Nodes(root).Where(node => node["type"] == "surfaceshader" && !node.IsPort)];
    }

    private static MtlxElement Choose(InputFile file, MtlxElement[] all, MaterialLoader loader)
    {
        if (all.Length == 0)
        {
            throw file.Error("this MaterialX document has no material and no surface shader. Export one with it.");
        }

        string[] wanted = all.Length > 1 ? loader.AskForMapWords() : [];
        MtlxElement[] named = Array.FindAll(all, found => wanted is [var word] && Names.Match(found.Name, word)),
            rivals =
                named.Length > 0
                    ? named
                    : Array.FindAll(all, found => MapSet.Matches([found.Name], wanted) == wanted.Length);
        return rivals is [var only]
            ? only
            : throw file.Error(
                rivals.Length == 0 ? Code.BadOption : Code.Ambiguous,
                $"it holds several materials: {Wording.List(all.Select(found => $"'{Wording.Excerpt(found.Name)}'"))}. "
                    + $"Choose one by words of its name, with {LoadOption.Maps}."
            );
    }

    private static MtlxElement? Connected(MtlxElement material, string name) =>
        material.Child(name) is { } input && MtlxGraph.EndOf(input) is { IsPort: false } node ? node : null;

    private static MtlxElement ShaderOf(MtlxElement material) =>
        Connected(material, "surfaceshader")
        ?? throw material.Error(Code.BadContent, $"{material} has no surface shader. Connect one.");
}
