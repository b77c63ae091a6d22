using Lustra.Analysis;
using Lustra.Imaging;
using Lustra.Training;

namespace Lustra.Tests.Support;

/// <summary>The probe score of what another program drew.</summary>
internal static class DrawnScore
{
    public static Vector3[] Lights { get; } =
        Array.ConvertAll(ProbeScore.Angles, phi => Directions.FromDegrees(phi, 0));

    /// <summary>Takes a picture for each of <see cref="Lights"/>.</summary>
    public static double Of(Brdf source, IEnumerable<Image> frames) =>
        ScoreCurve.Decibels(
            Lights.Zip(frames).Average(pair => Math.Pow(10, -Of(source, pair.First, pair.Second) / 10))
        );

    public static double Of(Brdf source, Vector3 light, Image frame) =>
        ImageScore.Measure(Probe.Render(source, frame.Width, light, threads: 1), frame);

    /// <summary>The first score in an export's summary.</summary>
    public static double Printed(string summary) =>
        double.Parse(summary.Split("score ")[1].Split(' ')[0], System.Globalization.CultureInfo.InvariantCulture);
}
