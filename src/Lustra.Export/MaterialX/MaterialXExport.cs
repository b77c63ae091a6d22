using System.Xml.Linq;
using Lustra.Export.Pbr;
using Lustra.Materials.MaterialX;
using Lustra.Reflectance.Models;
using Lustra.Reflectance.Parameters;
using Lustra.Reflectance.Slabs;

namespace Lustra.Export.MaterialX;

/// <summary>The closest OpenPBR surface, as a MaterialX document with its maps beside it.</summary>
internal static class MaterialXExport
{
    public static ExportResult Create(ExportJob job)
    {
        if (
            job.Material.Brdf is OpenPbr { HasMaps: false } own
            && OpenPbr.DialectOf(own.Arguments) == Dialect.OpenPbr
            && (own.IsIsotropic || !job.Options.AverageAzimuth)
        )
        {
            return Unchanged(job, own.Arguments);
        }

        var closest = PbrSurface.Of(job, OpenPbrBrdf.Format, "OpenPBR");
        var (fit, maps, stretch, score) = closest;
        var graph = new NodeGraph();
        List<(string, object)> inputs = fit is null ? Mapped(graph, maps, stretch.Strength) : Fitted(fit);
        if (Array.Find(maps, map => map.Name == MappedSurface.Normal) is { } normals)
        {
            inputs.Add(("geometry_normal", graph.Add("normalmap", "vector3", ("in", Read(graph, normals, "vector3")))));
        }

        inputs.AddRange(CoatInputs.Of(closest, graph, Read));
        if (stretch.Degrees != 0)
        {
            inputs.Add(("geometry_tangent", TurnedTangent(graph, stretch.Radians)));
        }

        IEnumerable<string> layers = (fit?.Layers ?? []).Select(layer => layer.ToString().ToLowerInvariant());
        return Write(job, graph, inputs, maps, $"{string.Join(" + ", layers.Prepend("OpenPBR"))}, {score}");
    }

    private static ExportResult Unchanged(ExportJob job, Arguments a)
    {
        var (graph, kind) = (new NodeGraph(), SurfaceNode.OpenPbrSurface);
        List<(string, object)> inputs =
        [
            .. from link in kind.Links
            let value = link.Parameter is ColorParameter color
                ? a[color].Mean
                : (object)a[(NumberParameter)link.Parameter].Mean
            where !value.Equals(link.Parameter.DefaultValue)
            select (link.Input, value),
            .. from turn in (ValueTuple<string, float>[])
                [(kind.Tangent.Base, a[OpenPbr.Rotation].Mean), (kind.Tangent.Coat, a[OpenPbr.CoatRotation].Mean)]
            where turn.Item2 != 0
            select (turn.Item1, (object)TurnedTangent(graph, turn.Item2 * Directions.Degree)),
        ];
        return Write(job, graph, inputs, [], "OpenPBR, with its own numbers");
    }

    private static ExportResult Write(
        ExportJob job,
        NodeGraph graph,
        List<(string, object)> inputs,
        SurfaceMap[] maps,
        string summary
    )
    {
        XElement surface = graph.Add(SurfaceNode.OpenPbrSurface.Category, "surfaceshader", [.. inputs]);
        graph
            .Add("surfacematerial", "material", ("surfaceshader", surface))
            .SetAttributeValue("name", Identifier(job.Material.Name));

        ExportFile[] images = Array.ConvertAll(maps, map => map.ToFile());
        string beside = images.Length == 0
            ? ""
            : $"\nKeep {string.Join(", ", images.Select(image => $"`{image.Name}`"))} beside it. The mesh needs UVs.\n";
        return new(
            Template.Fill("mtlx.md", ("SUMMARY", summary), ("MAPS", beside)),
            [new("material.mtlx", graph.ToXml()), .. images]
        )
        {
            Summary = summary,
        };
    }

    // MaterialX and USD both take these letters. The prefix keeps the name from starting with a digit.
    private static string Identifier(string name) =>
        "M_" + string.Concat(name.Take(60).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));

    private static List<(string, object)> Fitted(PbrFit fit) =>
        [
            .. from constant in OpenPbrBrdf.Constants(fit.Values, fit.Layers)
            select (SurfaceNode.InputOf(constant.Parameter), constant.Value),
        ];

    private static List<(string, object)> Mapped(NodeGraph graph, SurfaceMap[] maps, float stretch)
    {
        XElement packed = Read(graph, maps[1], maps[1].HasAlpha ? "vector4" : "vector3");
        XElement Channel(int index) => graph.Add("extract", "float", ("in", packed), ("index", index));

        XElement metallic = Channel(2);
        List<(string, object)> inputs = [("base_color", Read(graph, maps[0], "color3")), ("base_metalness", metallic)];
        if (maps[1].HasAlpha)
        {
            // OpenPBR's weight dims a metal too, and glTF's does not.
            inputs.Add(
                ("specular_weight", graph.Add("mix", "float", ("bg", Channel(3)), ("fg", 1f), ("mix", metallic)))
            );
        }

        inputs.AddRange(stretch > 0 ? Stretched(graph, Channel(1), stretch) : [("specular_roughness", Channel(1))]);
        return inputs;
    }

    // From glTF's two alphas: OpenPBR's roughness^4 is their mean square, and its anisotropy 1 less their ratio.
    private static (string, object)[] Stretched(NodeGraph graph, XElement roughness, float stretch)
    {
        XElement Squared(XElement node) => graph.Combine("multiply", node, node);

        XElement across = Squared(roughness),
            along = graph.Add("mix", "float", ("bg", across), ("fg", 1f), ("mix", stretch * stretch)),
            meanSquare = graph.Combine("multiply", graph.Combine("add", Squared(along), Squared(across)), 0.5f);
        return
        [
            ("specular_roughness", graph.Combine("power", meanSquare, 0.25f)),
            ("specular_roughness_anisotropy", graph.Combine("subtract", 1f, graph.Combine("divide", across, along))),
        ];
    }

    private static XElement TurnedTangent(NodeGraph graph, float radians)
    {
        XElement tangent = graph.Add("tangent", "vector3", ("space", "world")),
            side = graph.Combine("crossproduct", graph.Add("normal", "vector3", ("space", "world")), tangent);
        return graph.Combine(
            "add",
            graph.Combine("multiply", tangent, MathF.Cos(radians)),
            graph.Combine("multiply", side, MathF.Sin(radians))
        );
    }

    private static XElement Read(NodeGraph graph, SurfaceMap map, string type)
    {
        XElement image = graph.Add(
            "tiledimage",
            type,
            ("file", $"{map.Name}.png"),
            ("uvtiling", new Vector2(map.Repeat))
        );
        image.Element("input")!.SetAttributeValue("colorspace", type == "color3" ? "srgb_texture" : null);
        return image;
    }
}
