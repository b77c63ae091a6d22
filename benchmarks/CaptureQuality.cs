using Lustra.Analysis;
using Lustra.Capture;

namespace Lustra.Benchmarks;

internal static class CaptureQuality
{
    public static void Run()
    {
        string ball = Bench.Data("photos/ball");
        CaptureResult? stated = null;
        double seconds = Bench.Race(rounds: 1, () => stated = BallCapture.Run(ball))[0];
        CaptureResult blind = BallCapture.Run(ball, new() { IgnoresLights = true, IgnoresMask = true });
        Bench.Section(
            "Capture",
            $"The 96 photographs of DiLiGenT's ball take {seconds:F1} s. With every sixth left out, "
                + $"those are predicted under their stated lights to {stated!.HeldOutScore:F2} dB. "
                + "Without the light files and the mask, the lights come out "
                + $"{MeanAngle(blind, [.. stated.Photos.Observations.Select(seen => seen.Light)]):F2} degrees from "
                + "the stated "
                + "ones on average, "
                + $"and the ball's centre {Vector2.Distance(blind.Ball.Center, stated.Ball.Center):F2} "
                + "pixels from the mask's.\n\n"
                + "Below, 12 synthetic photographs of a ball 241 pixels wide, from PHI 5 to 150, "
                + "with shot and read noise, clipped at four times matte white. The ball is found without a mask."
        );

        DirectoryInfo scratch = Directory.CreateTempSubdirectory("lustra-");
        var rows = Directory
            .GetFiles(Bench.Data("rgl"), "*.bsdf")
            .Order()
            .Select(name => Material.Load(name))
            .Select(material =>
            {
                var studio = new Studio(material.Brdf);
                string folder = studio.Photograph(scratch.FullName, Studio.Lights);
                CaptureResult known = BallCapture.Run(folder),
                    found = BallCapture.Run(folder, new() { IgnoresLights = true });
                float rim =
                    Vector2.Distance(known.Ball.Center, studio.Ball.Center)
                    + MathF.Abs(known.Ball.Radius - studio.Ball.Radius);
                return (
                    material.Name,
                    Score: ProbeScore.Measure(material.Brdf, known.Set),
                    Rim: rim,
                    Angle: MeanAngle(found, Studio.Lights)
                );
            })
            .ToList();
        scratch.Delete(recursive: true);
        rows.Add(
            ("**mean**", rows.Average(row => row.Score), rows.Average(row => row.Rim), rows.Average(row => row.Angle))
        );
        Bench.Table(
            "material | probe score with the lights stated, dB | outline's worst error, "
                + "pixels | lights' error when not stated, degrees",
            rows.Select(row => $"{row.Name} | {row.Score:F2} | {row.Rim:F2} | {row.Angle:F2}")
        );
    }

    private static double MeanAngle(CaptureResult result, Vector3[] truth) =>
        result
            .Lights.Zip(truth, (found, light) => 180 * double.AcosPi(Math.Min(Vector3.Dot(found.Direction, light), 1)))
            .Average();
}
