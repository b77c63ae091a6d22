using Lustra.SphereSets;
using Lustra.Training;

namespace Lustra.Capture;

/// <summary>A set solved from some of the observations, and those with their lights refined.</summary>
internal sealed record Solution(SphereSet Set, Observation[] Observations)
{
    /// <summary>What the intensities were multiplied by, to set the scale or to keep the albedo to 1.</summary>
    public Rgb Scale { get; init; } = new(1);

    /// <summary>Whether a highlight was held down so that the material gains no energy.</summary>
    public bool IsHighlightLowered { get; init; }

    public static Solution Solve(
        PhotoSet photos,
        Observation[] observations,
        CaptureOptions options,
        ProgressScope progress
    )
    {
        progress.Report(0);
        bool isStated = photos.Lights.HasStatedDirections,
            isMeasured = photos.Lights.IntensitySource is not null;
        Brdf model = CapturedBrdf.FitModel(observations, options.Threads);
        if (isStated && isMeasured)
        {
            (observations, model) = FixGrossErrors(observations, model, options.Threads);
        }

        for (int round = 0, rounds = isStated ? 2 : 4; round < rounds; round++)
        {
            progress.Part(0.2, 0.6).Report((double)round / rounds);
            var draft = new CapturedBrdf(model, observations, isDraft: true);
            Observation[] before = observations;
            observations = Workers.Map(observations.Length, options.Threads, i =>
                LightRefiner.Refine(before[i], draft, isStated, isMeasured)
            );

            observations = WithoutCommonDrift(observations, before, isStated);
            model =
                round == 1 && !(isStated && isMeasured) ? CapturedBrdf.FitModel(observations, options.Threads) : model;
        }

        Brdf material = new CapturedBrdf(model, observations, isDraft: false);
        Brdf? lowered = LoweredHighlight.ToConserveEnergy(material, observations);
        material = lowered ?? material;
        Rgb found = material.Albedo(Vector3.UnitZ);
        Rgb scale = options.Albedo is { } stated
            ? found.Map(albedo => MathF.Max(albedo, 1e-6f)) * stated.Map(albedo => 1 / albedo)
            : new(MathF.Max(found.Max, 1));
        material = new Reflectance.Models.Sum([(material, new(scale.Map(channel => 1 / channel)))]);
        BakeOptions bake = options.Bake with { Origin = $"photographs in {photos.Name}", Threads = options.Threads };
        Observation[] scaled = Array.ConvertAll(observations, seen => seen with { Intensity = seen.Intensity * scale });
        return new(SphereSet.Bake(material, bake, progress.Part(0.7, 1)), scaled)
        {
            Scale = scale,
            IsHighlightLowered = lowered is not null,
        };
    }

    // Corrects stated lights that are far off. With few lights, a draft would overfit a wrong one. The analytic model
    // cannot, but it is accurate enough only for gross errors.
    private static (Observation[] Observations, Brdf Model) FixGrossErrors(
        Observation[] stated,
        Brdf model,
        int threads
    )
    {
        Observation[] observations = stated;
        for (int round = 0; round < 2; round++)
        {
            Observation Refine(int i) => LightRefiner.Refine(stated[i], model, true, true, minGain: 0.6f);
            observations = WithoutCommonDrift(Workers.Map(stated.Length, threads, Refine), stated, isStated: true);
            Observation[] unchanged = [.. observations.Intersect(stated)];
            if (unchanged.Length == stated.Length || round == 1)
            {
                break;
            }

            model = CapturedBrdf.FitModel(unchanged.Length > stated.Length / 2 ? unchanged : observations, threads);
        }

        return (observations, model);
    }

    // Removes what the data cannot determine: brighter lamps look like a darker material, and lamps at a larger PHI
    // like one that falls off sooner. So the median change of intensity is undone, and for stated lights the median
    // change of PHI too.
    private static Observation[] WithoutCommonDrift(Observation[] observations, Observation[] before, bool isStated)
    {
        float gain = observations.Zip(before, (now, then) => now.Intensity.G / then.Intensity.G).Median();
        float turn = isStated ? observations.Zip(before, (now, then) => now.Phi - then.Phi).Median() : 0;
        Observation Undone(Observation now, Observation then) =>
            now with
            {
                Intensity = now.Intensity / gain,
                Light = now.Light == then.Light || turn == 0
                    ? now.Light
                    : Directions.FromDegrees(now.Phi - turn, now.Gamma),
            };

        return [.. observations.Zip(before, Undone)];
    }

    public static double Score(Brdf brdf, IEnumerable<Observation> observations)
    {
        (double Sum, int Count)[] errors = [.. observations.Select(observation => observation.Error(brdf))];
        return ScoreCurve.Decibels(errors.Sum(error => error.Sum) / Math.Max(errors.Sum(error => error.Count), 1));
    }
}
