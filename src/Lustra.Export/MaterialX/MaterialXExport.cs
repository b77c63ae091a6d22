using System.Xml.Linq;
using Lustra.Export.Pbr;

namespace Lustra.Export.MaterialX;

/// <summary>The closest OpenPBR surface, as a MaterialX document with its maps beside it.</summary>
internal static class MaterialXExport
{
    public static ExportResult Create(ExportJob job)
    {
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

        XElement surface = graph.Add("open_pbr_surface", "surfaceshader", [.. inputs]);
        graph
            .Add("surfacematerial", "material", ("surfaceshader", surface))
            .SetAttributeValue("name", Identifier(job.Material.Name));

        IEnumerable<string> layers = (fit?.Layers ?? []).Select(layer => layer.ToString().ToLowerInvariant());
        string summary = $"{string.Join(" + ", layers.Prepend("OpenPBR"))}, {score}";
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

    private static List<(string, object)> Fitted(PbrFit fit)
    {
        PbrValues v = fit.Values;
        (string, object)[] Inputs(PbrLayer layer) =>
            layer switch
            {
                PbrLayer.Specular => [("specular_ior", v.Ior), ("specular_color", v.SpecularColor)],
                PbrLayer.Coat =>
                [
                    ("coat_weight", v.Coat),
                    ("coat_roughness", v.CoatRoughness),
                    ("coat_ior", PbrValues.PlainIor),
                    ("coat_darkening", 0f),
                ],
                PbrLayer.Sheen =>
                [
                    ("fuzz_weight", v.SheenColor.Max),
                    ("fuzz_color", v.SheenColor / (v.SheenColor.Max + Tiny)),
                    ("fuzz_roughness", v.SheenRoughness),
                ],
                PbrLayer.Film =>
                [
                    ("thin_film_weight", v.Film),
                    ("thin_film_thickness", v.FilmThickness / 1000),
                    ("thin_film_ior", v.FilmIor),
                ],
                _ => [("specular_roughness_anisotropy", v.Anisotropy)],
            };

        return
        [
            ("base_color", v.BaseColor),
            ("base_metalness", v.Metallic),
            ("specular_roughness", v.Roughness),
            .. fit.Layers.SelectMany(Inputs),
        ];
    }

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
