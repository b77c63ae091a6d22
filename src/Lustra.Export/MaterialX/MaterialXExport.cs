using System.Xml.Linq;
using Lustra.Export.Pbr;
using Lustra.Materials.MaterialX;
using Lustra.Reflectance.Models;
using Lustra.Reflectance.Parameters;
using Lustra.Reflectance.Slabs;

namespace Lustra.Export.MaterialX;

/// <summary>The closest OpenPBR surface and a closer graph of lobes, as MaterialX documents with their maps.</summary>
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

        bool hasLobes = LobeDocument.Holds(job.Material.Brdf);
        ExportJob plain = job.For(job.Material, job.Progress.Part(0, hasLobes ? 0.3 : 1)),
            summed = job.For(job.Material, job.Progress.Part(0.3, 1));
        var closest = PbrSurface.Of(plain, OpenPbrBrdf.Format, "OpenPBR");
        LobeDocument? lobes = hasLobes ? LobeDocument.Of(summed) : null;
        job.Warnings.AddRange(plain.Warnings.Concat(summed.Warnings));
        var (fit, maps, stretch, score) = closest;
        var graph = new NodeGraph(job);
        List<(string, object)> inputs = fit is null ? Mapped(graph, maps, stretch.Strength) : Fitted(fit);
        if (Array.Find(maps, map => map.Name == MappedSurface.Normal) is { } normals)
        {
            XElement bumps = graph.Normals(normals);
            inputs.Add(("geometry_normal", bumps));
            if (closest.HasFittedCoat)
            {
                inputs.Add(("geometry_coat_normal", bumps));
            }
        }

        inputs.AddRange(CoatInputs.Of(closest, graph));
        if (stretch.Degrees != 0)
        {
            inputs.Add(("geometry_tangent", graph.TurnedTangent(stretch.Radians)));
        }

        IEnumerable<string> layers = (fit?.Layers ?? []).Select(layer => layer.ToString().ToLowerInvariant());
        return Write(job, graph, inputs, maps, $"{string.Join(" + ", layers.Prepend("OpenPBR"))}, {score}", lobes);
    }

    private static ExportResult Unchanged(ExportJob job, Arguments a)
    {
        var (graph, kind) = (new NodeGraph(job), SurfaceNode.OpenPbrSurface);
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
            select (turn.Item1, (object)graph.TurnedTangent(turn.Item2 * Directions.Degree)),
        ];
        return Write(job, graph, inputs, [], "OpenPBR, with its own numbers", lobes: null);
    }

    private static ExportResult Write(
        ExportJob job,
        NodeGraph graph,
        List<(string, object)> inputs,
        SurfaceMap[] maps,
        string summary,
        LobeDocument? lobes
    )
    {
        string name = NodeGraph.Identifier(job.Material.Name);
        SurfaceMap?[] read = [.. maps.UnionBy(lobes?.Maps ?? [], map => map.Name), job.Sample?.Height];
        ExportFile[] images = [.. read.OfType<SurfaceMap>().Select(map => map.ToFineFile())];
        string beside = images.Length == 0
            ? ""
            : $"\nKeep {string.Join(", ", images.Select(image => $"`{image.Name}`"))} beside it. The mesh needs UVs.\n";
        beside += job.Sample?.Describe(
            (
                job.Sample.Meters is null
                    ? "Multiply the `scale` of its displacement by the length that a unit of u spans on your mesh.\n"
                    : "Lengths are in metres. Set each `realworldtilesize` to what a unit of UVs spans on your mesh.\n"
            ) + "The normal map has the slopes already, so switch off any bump that a renderer makes of displacement."
        );
        string closer = lobes is null ? "" : Template.Fill("mtlx-lobes.md", ("SUMMARY", lobes.Summary), ("NAME", name));
        return new(
            Template.Fill("mtlx.md", ("SUMMARY", summary), ("MAPS", beside), ("NAME", name), ("LOBES", closer)),
            [
                new("material.mtlx", graph.ToXml(name, SurfaceNode.OpenPbrSurface.Category, inputs)),
                .. lobes is null ? [] : (ExportFile[])[new(LobeDocument.FileName, lobes.Xml)],
                .. images,
            ]
        )
        {
            Summary = lobes is null ? summary : $"{summary}; in {LobeDocument.FileName}, {lobes.Summary}",
        };
    }

    private static List<(string, object)> Fitted(PbrFit fit) =>
        [
            .. from constant in OpenPbrBrdf.Constants(fit.Values, fit.Layers)
            select (SurfaceNode.InputOf(constant.Parameter), constant.Value),
        ];

    private static List<(string, object)> Mapped(NodeGraph graph, SurfaceMap[] maps, float stretch)
    {
        XElement packed = graph.Read(maps[1], maps[1].HasAlpha ? "vector4" : "vector3");
        XElement Channel(int index) => graph.Channel(packed, index);

        XElement metallic = Channel(2);
        List<(string, object)> inputs = [("base_color", graph.Read(maps[0], "color3")), ("base_metalness", metallic)];
        if (maps[1].HasAlpha)
        {
            // OpenPBR's weight dims a metal too, and glTF's does not.
            inputs.Add(("specular_weight", graph.Mix(Channel(3), 1f, metallic)));
        }

        inputs.AddRange(stretch > 0 ? Stretched(graph, Channel(1), stretch) : [("specular_roughness", Channel(1))]);
        return inputs;
    }

    // From glTF's two alphas: OpenPBR's roughness^4 is their mean square, and its anisotropy 1 less their ratio.
    private static (string, object)[] Stretched(NodeGraph graph, XElement roughness, float stretch)
    {
        XElement Squared(XElement node) => graph.Combine("multiply", node, node);

        XElement across = Squared(roughness),
            along = graph.Mix(across, 1f, stretch * stretch),
            meanSquare = graph.Combine("multiply", graph.Combine("add", Squared(along), Squared(across)), 0.5f);
        return
        [
            ("specular_roughness", graph.Combine("power", meanSquare, 0.25f)),
            ("specular_roughness_anisotropy", graph.Combine("subtract", 1f, graph.Combine("divide", across, along))),
        ];
    }
}
