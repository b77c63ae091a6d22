using System.Text.Json.Nodes;
using Lustra.Analysis;
using Lustra.Fitting;
using Lustra.Reflectance;
using Lustra.Reflectance.Parameters;
using Lustra.Training;
using static Lustra.Export.Gltf.GltfBrdf;

namespace Lustra.Export.Gltf;

/// <summary>
/// The closest glTF material. Extensions are added one at a time, the most helpful first, for as long as one helps.
/// </summary>
/// <param name="Extensions">Those that it uses.</param>
/// <param name="Values">Its parameters by name.</param>
/// <param name="Brdf">How it reflects.</param>
/// <param name="Score">Its probe score against the source, or its turned score if that is anisotropic.</param>
internal sealed record GltfFit(string[] Extensions, JsonObject Values, Brdf Brdf, double Score)
{
    private const double MinGainDecibels = 0.2;
    private const string Stretched = "anisotropy";

    private static readonly Dictionary<string, NumberParameter[]> Layers = new()
    {
        ["specular"] = [Specular, .. SpecularColor],
        ["clearcoat"] = [Clearcoat, CoatRoughness],
        ["sheen"] = [.. SheenColor, SheenRoughness],
        ["iridescence"] = [Iridescence, FilmIor, FilmThickness],
        [Stretched] = [Anisotropy],
    };

    /// <summary>How its highlight is stretched, if it is.</summary>
    public GltfStretch Stretch =>
        new((float)(double)Values[Anisotropy.Name]!, Extensions.Contains(Stretched) ? Turn : 0);

    // In degrees, from the source's tangent to that of the fit.
    private float Turn { get; init; }

    /// <summary>The core material, stretched if that helps, without any other extension.</summary>
    public static GltfFit Core(Brdf source, int threads, ProgressScope progress = default)
    {
        // glTF's highlight is longer along its own tangent, which may be either axis of the grain.
        source = source.BlurMirror();
        float grain = source.IsIsotropic ? 0 : Grain.Find(source);
        GltfFit plain = Search(source, [], grain, threads, progress.Step(0, 3));
        GltfFit? stretched = (source.IsIsotropic ? [] : (float[])[grain, grain + 90])
            .Select((turn, i) => Search(source, [Stretched], turn, threads, progress.Step(1 + i, 3)))
            .MaxBy(fit => fit.Score);
        return stretched?.Score > plain.Score + MinGainDecibels ? stretched : plain;
    }

    public static GltfFit Closest(Brdf source, int threads, ProgressScope progress = default)
    {
        source = source.BlurMirror();
        GltfFit best = Core(source, threads, progress.Part(0, 0.1));

        // At most: each extension that is left, in each round.
        string[] optional = [.. Layers.Keys.Except([Stretched])];
        int searches = 0,
            mostSearches = optional.Length * (optional.Length + 1) / 2;
        GltfFit With(string name) =>
            Search(
                source,
                [.. best.Extensions, name],
                best.Turn,
                threads,
                progress.Part(0.1, 1).Step(searches++, mostSearches)
            );

        while (
            best.Score < 60
            && optional.Except(best.Extensions).Select(With).MaxBy(fit => fit.Score) is { } next
            && next.Score > best.Score + MinGainDecibels
        )
        {
            best = next;
        }

        return best;
    }

    /// <summary>The material as glTF writes it.</summary>
    public JsonObject ToJson(string name)
    {
        JsonNode? Value(Parameter parameter) => Values[parameter.Name]!.DeepClone();
        JsonObject Fields(params Parameter[] parameters) =>
            new(parameters.Select(parameter => KeyValuePair.Create(parameter.Name, Value(parameter))));

        JsonObject core = Fields(BaseColor, Metallic, Roughness),
            extensions = [];
        core[BaseColor.Name]!.AsArray().Add(1);
        foreach (string extension in Extensions)
        {
            ILookup<bool, NumberParameter> parts = Layers[extension]
                .ToLookup(parameter => parameter.Name.Contains('-'));
            JsonObject fields = Fields([.. parts[false]]);
            if (parts[true].Any())
            {
                fields[$"{extension}ColorFactor"] = new JsonArray([.. parts[true].Select(Value)]);
            }

            if (extension == Stretched)
            {
                fields["anisotropyRotation"] = Stretch.Radians;
            }

            extensions[$"KHR_materials_{extension}"] = fields;
        }

        JsonObject material = new()
        {
            ["name"] = name,
            ["pbrMetallicRoughness"] = core,
            ["extensions"] = extensions,
        };
        if (extensions.Count == 0)
        {
            material.Remove("extensions");
        }

        return material;
    }

    private static GltfFit Search(Brdf source, string[] extensions, float turn, int threads, ProgressScope progress)
    {
        JsonObject held = new(
            from layer in Layers.ExceptBy(extensions, layer => layer.Key)
            from parameter in layer.Value
            select KeyValuePair.Create<string, JsonNode?>(parameter.Name, (double)parameter.Default)
        );
        var space = new ModelSpace(GltfBrdf.Catalog, held, isIsotropic: true);
        Brdf aligned = Grain.Turn(source, -turn);
        double[] point = new MultiStart(
            count => TrainingSet.PreferReadings(aligned, count, seed: 3, threads),
            new() { Threads = threads }
        )
            .Search(space, known: [], progress)
            .Point;
        Brdf fit = Grain.Turn(space.Build(point), turn);
        double score = source.IsIsotropic
            ? ProbeScore.Measure(source, fit, threads)
            : ProbeScore.MeasureTurned(source, fit, threads);
        return new(extensions, space.Describe(point), fit, score) { Turn = turn };
    }
}
