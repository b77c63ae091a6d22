using Lustra.Analysis;
using Lustra.Export;
using Lustra.Imaging;
using Lustra.Materials;
using Lustra.Preview;
using Lustra.Reflectance;
using Lustra.Rendering;
using Lustra.SphereSets;
using Microsoft.AspNetCore.Http;

namespace Lustra.Cli.Viewer;

/// <summary>The body of a request about a material.</summary>
/// <param name="Subject">The material.</param>
/// <param name="Other">For a score, the one to hold against it.</param>
/// <param name="Theta">For a lobe, the light's angle from the normal, in degrees.</param>
/// <param name="Target">For saving: "set", "json" or a target of <c>lustra export</c>.</param>
internal sealed record Question(Subject Subject, Subject? Other = null, float Theta = 0, string Target = "");

/// <summary>What the page asks about a material.</summary>
internal sealed class MaterialRoutes(Subjects subjects, int threads)
{
    public IResult Facts(Question question) => Results.Json(Describe(subjects.Get(question.Subject)));

    public IResult Shading(Question question)
    {
        Material material = subjects.Get(question.Subject);
        Brdf brdf = MirrorAsLobe.Replace(material.Brdf);
        Parcel parcel = new Parcel(Describe(material)).With("halves", SourceTables.HalfWeights(brdf));
        return brdf.IsIsotropic
            ? parcel.With("set", (brdf as SphereSet ?? SourceTables.Isotropic(brdf, threads)).ToBytes())
            : parcel.With("table", SourceTables.Anisotropic(brdf, threads));
    }

    public IResult Score(Question question)
    {
        Brdf reference = subjects.Get(question.Subject).Brdf,
            other = subjects.Get(question.Other ?? question.Subject).Brdf;
        return Results.Json(
            new { psnr = JsonColor.Number(ProbeScore.Measure(MirrorAsLobe.Replace(reference), MirrorAsLobe.Replace(other), threads)) }
        );
    }

    public IResult Lobe(Question question)
    {
        Brdf brdf = MirrorAsLobe.Replace(subjects.Get(question.Subject).Brdf);
        float theta = Math.Clamp(question.Theta, 0, 89);
        var lobe = new LobeSurface(brdf, theta);
        Curve polar = Cut.Polar(theta).Trace(brdf, withCosine: false);
        return new Parcel(new { rings = LobeSurface.Rings, spokes = LobeSurface.Spokes })
            .With("directions", lobe.Directions)
            .With("values", lobe.Values)
            .With("angles", polar.Angles)
            .With("polar", polar.Values);
    }

    public IResult Images(Question question)
    {
        using var png = new MemoryStream();
        BitmapFile.WritePng(png, SetSheet.Draw(subjects.GetSet(question.Subject)), new(0, ToneMap.Soft));
        return Results.Bytes(png.ToArray(), "image/png");
    }

    public IResult Race(Question question)
    {
        Subject subject = question.Subject;
        var aligned = (AlignedSet)subjects.GetSet(subject with { Layout = SphereSetLayout.Aligned });
        RaceEntry[] entries =
        [
            RaceEntry.Of(aligned),
            RaceEntry.Of(subjects.GetSet(subject with { Layout = SphereSetLayout.Classic })),
            RaceEntry.Ggx(new(0.3f), new(0.04f), alpha: 0.2f),
            RaceEntry.Table(subjects.Get(subject).Brdf, threads),
            RaceEntry.Network(RaceEntry.UntrainedNetwork()),
            RaceEntry.UnderEnvironment(aligned, new(BuiltInEnvironments.Find("studio")!), threads),
        ];
        var parcel = new Parcel(
            new
            {
                vertex = Template.Fill("example.vert"),
                lightCounts = RaceEntry.LightCounts,
                entries = entries.Select(entry => new
                {
                    entry.Name,
                    entry.Fragment,
                    entry.TextureBytes,
                    entry.Texture?.Width,
                    entry.Texture?.Height,
                    entry.Texture?.Slices,
                    skySide = entry.Sky?.Width,
                }),
            }
        );
        static uint[] Texels(Ktx2Texture? texture) => [.. texture?.Levels.SelectMany(level => level) ?? []];

        parcel.With("lights", RaceEntry.Lights).With("sky", Texels(entries[^1].Sky));
        return entries.Aggregate(parcel, (all, entry) => all.With(entry.Name, Texels(entry.Texture)));
    }

    private static object Describe(Material material) =>
        new
        {
            material.Name,
            material.Source.Kind,
            description = material.Source.Model is { } tree
                ? Sentence(tree.Root["description"]?.ToString() ?? "")
                : Sentence(material.Source.Size),
            material.Source.Bytes,
            material.Source.HasMaps,
            material.Brdf.IsIsotropic,
            model = material.Source.Model?.Root,
        };

    private static string Sentence(string text) => text.Length == 0 ? "" : $"{text.TrimEnd('.')}.";
}
