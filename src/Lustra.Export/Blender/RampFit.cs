using Lustra.Training;

namespace Lustra.Export.Blender;

/// <summary>The closest that Blender's lobes come to a material.</summary>
/// <param name="Cycles">With stretched lobes of GGX or Beckmann.</param>
/// <param name="Eevee">With round GGX, which is all that EEVEE draws.</param>
/// <param name="Turn">In degrees, from the source's tangent to that of the lobes.</param>
internal sealed record RampFit(RampedBrdf Cycles, RampedBrdf Eevee, float Turn)
{
    private const int MostLobes = 3;

    // A lobe must lower the loss by 0.1 dB, and by more than the eye could see.
    private const double MostShare = 0.977,
        LeastGain = 2e-6;

    private static readonly float[] FirstRoughnesses = [0.06f, 0.18f, 0.45f, 0.95f];

    public static RampFit Of(Brdf source, int threads, ProgressScope progress)
    {
        float turn = source.IsIsotropic ? 0 : Grain.Find(source);
        Brdf aligned = Grain.Turn(source, -turn);
        var albedos = new AlbedoCurve(source, threads);
        RampSamples Draw(int count) =>
            new(
                source.IsIsotropic
                    ? TrainingSet.PreferReadings(source, count, seed: 5, threads)
                    : TrainingSet.SampleTurned(aligned, 2 * count, seed: 5, threads),
                albedos
            );

        var (few, many) = (Draw(6144), Draw(32_768));
        float[][] diffuse =
        [
            .. from facing in RampedBrdf.Facings
            let albedo = albedos.At(1 - facing) + new Rgb(1e-4f)
            select new[] { albedo.R, albedo.G, albedo.B },
        ];
        RampTangent tangent = source.IsIsotropic ? RampTangent.View : RampTangent.Grain;
        RampedBrdf[] rough =
        [
            Grow(few, new(diffuse, [], tangent), threads, progress.Part(0, 0.6)),
            Grow(few, new(diffuse, [], RampTangent.None), threads, progress.Part(0.6, 0.8)),
        ];
        RampedBrdf[] fine = Workers.Map(rough.Length, threads, i => RampSolver.Run(many, rough[i], 30).Fit);
        return new(fine[0], fine[1], turn);
    }

    // Lobes are added one at a time, each from several starts.
    private static RampedBrdf Grow(RampSamples samples, RampedBrdf diffuse, int threads, ProgressScope progress)
    {
        var best = RampSolver.Run(samples, diffuse, 20);
        EngineLobe[] kinds =
            diffuse.Tangent == RampTangent.None ? [EngineLobe.Ggx] : [EngineLobe.Ggx, EngineLobe.Beckmann];
        for (int count = 0; count < MostLobes; count++)
        {
            progress.Report((double)count / MostLobes);
            RampedBrdf[] starts =
            [
                .. from roughness in FirstRoughnesses from kind in kinds select WithLobe(best.Fit, kind, roughness),
            ];
            var next = Workers
                .Map(starts.Length, threads, i => RampSolver.Run(samples, starts[i], 40))
                .MinBy(result => result.Loss);
            if (!(next.Loss < (MostShare * best.Loss) - LeastGain))
            {
                break;
            }

            best = next;
        }

        return best.Fit;
    }

    // A faint grey lobe more. A diffuse colour that had faded away is raised, or it could not come back.
    private static RampedBrdf WithLobe(RampedBrdf fit, EngineLobe kind, float roughness)
    {
        const float Faint = 0.03f;
        float[] Extended(float[] stop) =>
            [.. stop.Select((value, i) => i < 3 ? value + 1e-3f : value), Faint, Faint, Faint, roughness, 0];
        return new(Array.ConvertAll(fit.Stops, Extended), [.. fit.Lobes, kind], fit.Tangent);
    }
}
