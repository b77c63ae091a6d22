using System.Text.Json.Nodes;
using Lustra.Reflectance.Models;
using Lustra.Training;

namespace Lustra.Fitting;

/// <summary>A model at its best point.</summary>
/// <param name="Space">Its parameters.</param>
/// <param name="Point">Their values.</param>
/// <param name="Loss">On the samples, without any penalty.</param>
/// <param name="GainsEnergy">
/// Whether the parameters that the user fixed make it gain energy, whatever the others are.
/// </param>
internal sealed record FittedModel(ModelSpace Space, double[] Point, double Loss, bool GainsEnergy)
{
    public Brdf Model => Space.Build(Point);
}

/// <summary>Fits any number of models to one target, and shares the samples and the albedo limits among them.</summary>
internal sealed class ModelSearch(Brdf target, FitOptions options, bool isQuick = false)
{
    private const int MaxTargetUpdates = 6,
        Iterations = 8,
        Bisections = 10;

    // Sparse readings leave some parameters undetermined. Samples of their interpolation settle those, and together
    // have this fraction of the readings' weight.
    private const float InterpolatedShare = 0.03f;
    private const int InterpolatedSamples = 512;

    private readonly AlbedoLimits limits = new(target, options.Threads);
    private readonly MultiStart search = new(
        Sampler(target, options.Threads),
        options,
        isQuick ? MultiStart.Quick : MultiStart.Thorough
    );
    private readonly Dictionary<string, FittedModel> solved = [];

    /// <summary>A sum starts from the fit of all but its last part.</summary>
    public FittedModel Solve(string model, int lobes, ProgressScope progress)
    {
        JsonObject template = Templates.Create(model, lobes);
        string key = template.ToJsonString();
        if (solved.TryGetValue(key, out FittedModel? known))
        {
            return known;
        }

        var space = new ModelSpace(ModelCatalog.All, template, target.IsIsotropic);
        FittedModel? simpler =
            lobes > 1 ? Solve(model, lobes - 1, progress.Step(0, 2))
            : Templates.WithoutLastPart(model) is { } rest ? Solve(rest, 1, progress.Step(0, 2))
            : null;
        double[] start = simpler is not null && space.Extends(simpler.Space) ? simpler.Point : [];
        var energy = new EnergyPenalty(limits, target.IsIsotropic && space.Build(new double[space.Size]).IsIsotropic);
        double[]? conserving = Conserve(
            space,
            search.Search(space, start, simpler is null ? progress : progress.Step(1, 2), energy).Point,
            energy
        );
        double[] point = conserving ?? search.Search(space, start, progress.Silent()).Point;
        return solved[key] = new(space, point, search.Samples.Loss(space.Build(point)), conserving is null);
    }

    // Draws about a given number of samples: a lab file's own readings, and interpolated values where it has none.
    private static Func<int, TrainingPacket[]> Sampler(Brdf target, int threads)
    {
        static float Total(TrainingPacket[] packets) => packets.Sum(packet => Vector.Sum(packet.Weight)) + Tiny;
        TrainingPacket[] filled =
            target.Readings.Length == 0 ? [] : TrainingSet.Sample(target, InterpolatedSamples, seed: 3, threads);
        return count =>
        {
            TrainingPacket[] own = TrainingSet.PreferReadings(target, count, seed: 3, threads);
            float share = InterpolatedShare * Total(own) / Total(filled);
            Wide Weight(TrainingPacket at) => Where(~target.IsCovered(at.Light, at.View), at.Weight * share);
            return [.. own, .. filled.Select(packet => packet with { Weight = Weight(packet) })];
        };
    }

    // Refits until the model conserves energy. Null if it gains energy however dark its free parameters make it.
    private double[]? Conserve(ModelSpace space, double[] point, EnergyPenalty energy)
    {
        // As it will be saved, with any perfect mirror.
        Brdf Saved(double[] at) => ModelFitter.Load(space.Describe(at), FitOptions.ModelLabel).Brdf;
        bool IsMet(double[] at) => energy.IsMet(Saved(at), options.Threads);

        var problem = new ModelProblem(space, search.Samples, energy);
        for (int round = 0; round < MaxTargetUpdates && energy.UpdateTargets(Saved(point), options.Threads); round++)
        {
            point = problem.Run(point, Iterations).Point;
        }

        if (IsMet(point))
        {
            return point;
        }

        // The coarse quadrature can miss a sharp lobe. Then a bisection finds one factor that scales all reflectances
        // down.
        var (low, high) = (0.0, 1.0);
        if (!IsMet(space.Dimmed(point, low)))
        {
            return null;
        }

        for (int step = 0; step < Bisections; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = IsMet(space.Dimmed(point, middle)) ? (middle, high) : (low, middle);
        }

        return space.Dimmed(point, low);
    }
}
