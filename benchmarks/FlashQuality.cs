using Lustra.Capture.Flat;
using Lustra.Tests.Support.Flat;

namespace Lustra.Benchmarks;

/// <summary>How well one flash photograph gives a uniform sample's maps.</summary>
internal static class FlashQuality
{
    /// <param name="fresh">Makes an empty folder.</param>
    /// <param name="capture">Captures a folder of photographs, and gives that of the maps.</param>
    public static void Run(Func<string> fresh, Func<string, FlatOptions, string> capture)
    {
        (string Name, Vector3 Color, float Metallic, float Exposure)[] samples =
        [
            ("red", new(0.3f, 0.08f, 0.04f), 0, 1),
            ("white", new(0.8f, 0.8f, 0.75f), 0, 0.7f),
            ("black", new(0.02f), 0, 3),
            ("gold", new(0.9f, 0.7f, 0.35f), 1, 0.1f),
        ];
        float[] roughnesses = [0.08f, 0.15f, 0.3f, 0.45f, 0.6f];
        string Found(Swatch truth, float exposure)
        {
            FlashShot shot = new(truth, 384) { Spot = new(0.06f, -0.04f), Exposure = exposure };
            var maps = Swatch.Read(capture(shot.Save(fresh()), new() { FocalLength = shot.FocalLength }));
            float[] values = [.. shot.Ring(0, 1).Select(place => maps.At(place).Roughness)];
            double Brightness(float from, float to) => shot.Ring(from, to).Average(at => maps.At(at).Color.Length());

            return $"{values.MaxBy(value => MathF.Abs(value - truth.At(default).Roughness)):F2}, "
                + $"{100 * Math.Abs((Brightness(0, 0.05f) / Brightness(0.2f, 1)) - 1):F0}%"
                + (maps.At(default).Metallic > 0.5f ? ", metal" : "");
        }

        Bench.Paragraph(
            "One flash photograph of a uniform sample, rendered as JPEG of 384 pixels through a lens of 28 mm. Each "
                + "cell has the roughness of the worst pixel, and how far the base colour under the highlight is from "
                + "the rest."
        );
        Bench.Table(
            $"true roughness | {string.Join(" | ", samples.Select(sample => sample.Name))}",
            from roughness in roughnesses
            let cells = samples.Select(one =>
                Found(FlashShot.Uniform(one.Color, roughness, one.Metallic), one.Exposure)
            )
            select $"{roughness} | {string.Join(" | ", cells)}"
        );
    }
}
