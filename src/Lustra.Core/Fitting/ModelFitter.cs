using System.Text.Json.Nodes;
using Lustra.Analysis;
using Lustra.Materials;
using Lustra.Materials.Binding;

namespace Lustra.Fitting;

/// <summary>Fits one model after another to a material, and scores each.</summary>
internal sealed class ModelFitter
{
    private static readonly LustraWarning HeldGain = new(
        Code.FitGainsEnergy,
        $"with the parameters that {FitOption.Model} holds, the fit reflects more light than it gets. "
            + $"Leave them free to conserve energy."
    );

    private readonly Material source;
    private readonly Brdf target;
    private readonly FitOptions options;
    private readonly ModelSearch search;
    private readonly HeldBack? heldBack;
    private readonly ModelSearch[] trials;

    public ModelFitter(Material source, FitOptions options)
    {
        (this.source, this.options, target) = (source, options, source.Brdf.BlurMirror());
        (search, heldBack) = (new(target, options), HeldBack.Of(target));
        trials = Array.ConvertAll(heldBack?.Rests ?? [], rest => new ModelSearch(rest, options, isQuick: true));
    }

    public static Material Load(JsonObject model, string name) =>
        new MaterialLoader(Disk.None).Load(model, name, folder: "");

    /// <summary>The fits with one lobe and more. Each starts from the one before.</summary>
    public IEnumerable<FitResult> Grow(string model, int lobes, ProgressScope progress) =>
        Enumerable.Range(1, lobes).Select(count => Fit(model, count, progress.Step(count - 1, lobes)));

    private FitResult Fit(string model, int lobes, ProgressScope progress)
    {
        Brdf Trial(int fold) => trials[fold].Solve(model, lobes, progress.Step(1 + fold, 1 + trials.Length)).Model;

        var (space, point, loss, gainsEnergy) = search.Solve(model, lobes, progress.Step(0, 1 + trials.Length));
        JsonObject json = space.Describe(point);
        double score = heldBack?.Score(Trial) ?? ProbeScore.Measure(target, Load(json, model).Brdf, options.Threads);
        string names = string.Join('+', InlineModel.Split(model).Select(part => part.Split(':')[0]));
        json.Insert(0, "name", $"{source.Name}, {(lobes > 1 ? $"{lobes} x " : "")}{names}");
        json["fit"] = Record(loss, score);
        List<LustraWarning> losses = Conversion.LossesOf(source, "the fitted material");
        return new(Load(json, (string)json["name"]!), model)
        {
            Lobes = lobes,
            Warnings = gainsEnergy ? [.. losses, HeldGain] : losses,
            Parameters = space.Size,
            Error = Math.Sqrt(loss),
            Score = score,
            SparseScore = heldBack?.Basis,
        };
    }

    private JsonObject Record(double loss, double score)
    {
        var record = new JsonObject
        {
            ["source"] = source.Source.Label.Length > 0 ? source.Source.Label : source.Name,
            ["loss"] = options.Loss.ToString().ToLowerInvariant(),
            ["error"] = (float)Math.Sqrt(Math.Min(loss, float.MaxValue)),
        };
        if (!double.IsNaN(score))
        {
            record[heldBack is null ? "score" : "heldBackScore"] = Math.Round(score, 2);
        }

        if (heldBack is not null)
        {
            record["coverage"] = Math.Round(heldBack.Basis.Coverage, 4);
        }

        record["seed"] = options.Seed;
        return record;
    }
}
