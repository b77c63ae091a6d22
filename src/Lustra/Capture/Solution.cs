using Lustra.Reflectance;
using Lustra.SphereSets;

namespace Lustra.Capture;

/// <summary>A set solved from some of a shoot's shots, and those shots with their lights refined.</summary>
internal sealed record Solution(SphereSet Set, Shot[] Shots)
{
    /// <summary>What the shots' intensities were multiplied by to set the scale.</summary>
    public Rgb Scale { get; init; } = new(1);

    public static Solution Solve(Shoot shoot, Shot[] shots, CaptureOptions options)
    {
        bool isMeasured = shoot.IntensitySource is not null;
        Brdf model = CapturedBrdf.FitModel(shots, options.Threads);
        for (int round = 0; round < (shoot.HasStatedDirections ? 2 : 4); round++)
        {
            var draft = new CapturedBrdf(model, shots, isDraft: true);
            Shot[] before = shots;
            shots = Workers.Map(shots.Length, options.Threads, i => LightRefiner.Refine(before[i], draft, shoot.HasStatedDirections, isMeasured));

            // Brighter lamps and a darker material look the same, so the lamps keep their middle strength.
            float drift = shots.Zip(before, (now, then) => now.Intensity.G / then.Intensity.G).Median();
            shots = Array.ConvertAll(shots, shot => shot with { Intensity = shot.Intensity / drift });
            model = round == 1 && !(shoot.HasStatedDirections && isMeasured) ? CapturedBrdf.FitModel(shots, options.Threads) : model;
        }

        Brdf material = new CapturedBrdf(model, shots, isDraft: false);
        Rgb found = material.Albedo(Vector3.UnitZ);
        Rgb scale = options.Albedo is { } stated ? found.Map(albedo => MathF.Max(albedo, 1e-6f)) * stated.Map(albedo => 1 / albedo) : new(isMeasured ? 1 : MathF.Max(found.Max, 1));
        material = new Reflectance.Models.Sum([(material, new(scale.Map(channel => 1 / channel)))]);
        string origin = $"photographs in {new DirectoryInfo(options.Folder).Name}";
        return new(
            SphereSet.Bake(material, new() { MaxBytes = options.MaxBytes, Origin = origin, Threads = options.Threads }),
            Array.ConvertAll(shots, shot => shot with { Intensity = shot.Intensity * scale })) { Scale = scale };
    }

    public static double Score(Brdf brdf, IEnumerable<Shot> shots)
    {
        (double Sum, int Count)[] errors = [.. shots.Select(shot => shot.Error(brdf))];
        return ScoreCurve.Decibels(errors.Sum(error => error.Sum) / Math.Max(errors.Sum(error => error.Count), 1));
    }
}
