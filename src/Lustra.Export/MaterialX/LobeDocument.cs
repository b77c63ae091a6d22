using System.Xml.Linq;
using Lustra.Analysis;
using Lustra.Export.Maps;
using Lustra.Export.Ramps;
using Lustra.Reflectance.Finishes;
using Lustra.Training;

namespace Lustra.Export.MaterialX;

/// <summary>A material as a sum of MaterialX's BSDFs, whose numbers follow the view angle.</summary>
/// <param name="Xml">The document.</param>
/// <param name="Maps">Those that it reads.</param>
/// <param name="Summary">Each layer's lobes and score, in words.</param>
internal sealed record LobeDocument(string Xml, IReadOnlyList<SurfaceMap> Maps, string Summary)
{
    public const string FileName = "lobes.mtlx";

    // Without shadows, MaterialX's shaders light a tilted lobe from anywhere under the surface.
    private static readonly RampModel Model = new([new SchlickLobe()], 6)
    {
        Stretches = true,
        Tilts = true,
        Leak = float.PositiveInfinity,
    };

    /// <summary>Whether the material is a few that are the same everywhere, at most under a mask and normals.</summary>
    public static bool Holds(Brdf brdf) => MappedSurface.LayersOf(FinishSplit.Bare(brdf), BlendLayer.Most) is not null;

    public static LobeDocument Of(ExportJob job)
    {
        MappedSurface? surface = job.Material.HasMaps ? job.Mapped(support: FinishSupport.CoatOverFit) : null;
        IReadOnlyList<Brdf> layers = surface?.Layers ?? [job.Material.Brdf];
        CoatSettings? coat = surface?.Finish?.Coat;
        (RampedBrdf Lobes, float Turn, string Summary)[] fits =
        [
            .. layers.Select((layer, i) => Fit(job, layer, coat is not null, job.Progress.Step(i, layers.Count))),
        ];

        var graph = new NodeGraph(job);
        XElement Normals(string name) => surface?[name] is { } map ? graph.Normals(map) : graph.World("normal");
        var nodes = new LobeNodes(graph, Normals(MappedSurface.Normal));
        XElement[] parts = Array.ConvertAll(fits, fit => nodes.Of(fit.Lobes, fit.Turn));
        XElement bsdf = parts is [var only] ? only : Blend(graph, parts, surface![MappedSurface.Mask]!);
        if (coat is not null)
        {
            bsdf = graph.Combine("add", bsdf, Highlight(graph, coat, Normals(FinishMaps.CoatNormal)));
        }

        return new(
            graph.ToXml($"{NodeGraph.Identifier(job.Material.Name)}_lobes", "surface", [("bsdf", bsdf)]),
            surface?.Textures ?? [],
            string.Join("; ", fits.Select(fit => fit.Summary))
        );
    }

    // Under a coat of the graph's own, the lobes are fitted to the layer as the coat dims it.
    private static (RampedBrdf, float, string) Fit(ExportJob job, Brdf layer, bool hasCoat, ProgressScope progress)
    {
        Finished? coated = hasCoat ? (Finished)layer : null;
        Brdf source = job.Fitted(layer),
            under = coated is null ? layer : Finished.Of(coated.Base, FinishSplit.Dimming(coated.Settings));
        var fit = new RampFit(job.Fitted(under), job.Threads);
        RampedBrdf lobes = fit.Run(Model, progress);
        string score = ExportScore.Describe(source, Score(source, lobes, fit.Turn, coated?.Settings, job.Threads));
        return (lobes, fit.Turn, $"diffuse + {lobes.Lobes.Length} glossy{(hasCoat ? " + coat" : "")}, {score}");
    }

    // As ExportScore.Measure, with the light that passes the terminator.
    private static double Score(Brdf source, RampedBrdf lobes, float grain, Finisher? finish, int threads)
    {
        double Error(float turn)
        {
            var (sin, cos) = SinCos(new(-(grain + turn) * Directions.Degree));
            RgbWide Shade(in Frame frame, Vector3 toLight)
            {
                Vector3Wide light = frame.ToLocal(new(toLight)).TurnedAboutZ(sin, cos),
                    view = frame.ToLocal(new(Vector3.UnitZ)).TurnedAboutZ(sin, cos);
                RgbWide pixel = lobes.Pixel(light, view, Max(light.Z, 0));
                return finish is null
                    ? pixel
                    : pixel + (Probe.Shade(finish.CoatHighlight, frame, toLight) * finish.Coat.Weight.Mean);
            }

            return ProbeScore.ErrorByAngle(Grain.Turn(source, turn), Shade, threads).Average();
        }

        return ScoreCurve.Decibels((source.IsIsotropic ? [0] : ProbeScore.Turns).Average(Error));
    }

    // The mask has the shares of the second, third and fourth, and the first has the rest.
    private static XElement Blend(NodeGraph graph, XElement[] parts, SurfaceMap mask)
    {
        XElement image = graph.Read(mask, "vector3");
        XElement[] shares = [.. parts.Skip(1).Select((_, i) => graph.Channel(image, i))];
        object rest = shares.Aggregate((object)1f, (left, share) => graph.Combine("subtract", left, share));
        return parts
            .Zip([graph.Combine("max", rest, 0f), .. shares], (part, share) => graph.Combine("multiply", part, share))
            .Aggregate((sum, part) => graph.Combine("add", sum, part));
    }

    private static XElement Highlight(NodeGraph graph, CoatSettings coat, XElement normal) =>
        graph.Add(
            "dielectric_bsdf",
            "BSDF",
            ("weight", coat.Weight.Mean),
            ("ior", coat.Ior.Mean),
            ("roughness", new Vector2(MathF.Max(coat.Roughness.Mean * coat.Roughness.Mean, ClearCoat.LeastAlpha))),
            ("normal", normal)
        );
}
