using System.Text.Json.Nodes;
using Lustra.Analysis;
using Lustra.Files;
using Lustra.Materials;
using Lustra.Reflectance;
using Lustra.Reflectance.Models;
using Lustra.Training;

namespace Lustra.Fitting;

/// <summary>Fits one model after another to a material, on the same samples.</summary>
internal sealed class ModelFitter
{
    private readonly Material source;
    private readonly Brdf target;
    private readonly FitOptions options;
    private readonly MultiStart search;

    public ModelFitter(Material source, FitOptions options)
    {
        (this.source, this.options, target) = (source, options, source.Brdf.BlurMirror());
        search = new(count => TrainingSet.PreferReadings(target, count, seed: 3, options.Threads), options);
    }

    public static Material Load(JsonObject model, string name) =>
        new MaterialLoader(Disk.None).Load(model, name, folder: "");

    /// <summary>The fits with one lobe and more. Each starts from the one before.</summary>
    public IEnumerable<FitResult> Grow(string model, int lobes, ProgressScope progress)
    {
        double[] known = [];
        for (int count = 1; count <= lobes; count++)
        {
            var space = new ModelSpace(ModelCatalog.All, Templates.Create(model, count), target.IsIsotropic);
            Candidate found = search.Search(space, known, progress.Step(count - 1, lobes));
            (known, double loss) = (found.Point, found.Loss);
            JsonObject json = space.Describe(known);
            double score = ProbeScore.Measure(target, Load(json, model).Brdf, options.Threads);
            json.Insert(0, "name", $"{source.Name}, {(count > 1 ? $"{count} x " : "")}{model.Split(':')[0]}");
            json["fit"] = new JsonObject
            {
                ["source"] = source.Source.Label.Length > 0 ? source.Source.Label : source.Name,
                ["loss"] = options.Loss.ToString().ToLowerInvariant(),
                ["error"] = (float)Math.Sqrt(Math.Min(loss, float.MaxValue)),
                ["score"] = Math.Round(score, 2),
                ["seed"] = options.Seed,
            };
            yield return new(Load(json, (string)json["name"]!), model)
            {
                Lobes = count,
                Warnings = Conversion.LossesOf(source, "the fitted material"),
                Parameters = space.Size,
                Error = Math.Sqrt(loss),
                Score = score,
            };
        }
    }
}
