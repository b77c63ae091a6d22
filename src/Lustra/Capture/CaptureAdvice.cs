using System.Globalization;
using static System.FormattableString;

namespace Lustra.Capture;

/// <summary>What to tell the photographer.</summary>
internal static class CaptureAdvice
{
    private const float WantedPhi = 150,
        MaxGap = 20;

    /// <summary>What may make the result wrong, as opposed to less complete.</summary>
    public static IEnumerable<LustraWarning> Doubts(CaptureResult result)
    {
        LightCalibration lights = result.Photos.Lights;
        if (lights.IntensitySource is null && result.Options.Albedo is null)
        {
            yield return new(
                "unknown-intensities",
                "The lamps' intensities are unknown, so brightness and tint are the photographs' own. "
                    + $"Set them with {OptionNames.CaptureGreyCard} or {OptionNames.CaptureAlbedo}."
            );
        }

        if (lights.MirroredAxes is { } axes)
        {
            yield return new(
                "lights-mirrored",
                $"The stated lights match the ball's shading only with the sign of {axes} changed, so they are taken "
                    + "that way. Lustra has x to the right and y up. Mend their file, or turn the photographs over."
            );
        }

        if (lights.Disagreement > LightCalibration.MaxDisagreement)
        {
            yield return new(
                "lights-disagree",
                $"The ball's shading puts the lights about {(int)MathF.Round(lights.Disagreement)} degrees from where "
                    + "they are stated. "
                    + "Check their order, and that x is right, y up and z toward the camera."
            );
        }

        // Noise takes a white ball a little over 1.
        if (result.Set.Albedo(Vector3.UnitZ).Max is > 1.03f and var albedo)
        {
            yield return new(
                "albedo-above-one",
                Invariant($"The albedo is {albedo:F2}, and no surface reflects more than 1. ")
                    + $"The photographs were read {result.Encoding}. Check that and the "
                    + $"lamps' intensities; or set the scale with {OptionNames.CaptureAlbedo}."
            );
        }

        if (Evenness.IsUneven(result.Solution.Observations))
        {
            yield return new(
                "ball-not-uniform",
                "The ball does not seem to be of one material: places that must look alike do not, and the set is a "
                    + "mixture of them. Turn any seam, label or other paint away from the camera. If there is none, "
                    + "check the outline and the lights in the report."
            );
        }
    }

    /// <summary>What to photograph next.</summary>
    public static IEnumerable<string> Next(CaptureResult result)
    {
        Observation[] observations = result.Solution.Observations;
        float[] phis = [0, .. observations.Select(observation => observation.Phi).Order()];
        if (result.LastPhi < WantedPhi - 10)
        {
            IEnumerable<float> further = Enumerable
                .Range(1, 10)
                .Select(i => 15f * i)
                .Where(phi => phi > result.LastPhi + 5);
            yield return $"Move the lamp round toward the back of the ball, to about {string.Join(", ", further)} "
                + "degrees from the camera. That measures the sheen at grazing angles, which is now the model's guess.";
        }

        foreach (var (low, high) in phis.Zip(phis.Skip(1)).Where(gap => gap.Second - gap.First > MaxGap))
        {
            yield return Invariant(
                $"No light lies between {low:F0} and {high:F0} degrees. Add one at {(low + high) / 2:F0}."
            );
        }

        int clipped = observations.Count(observation =>
            observation.Ball.Pixels(observation.Ball.SafeRadius).Count(pixel => pixel.IsClipped) > 2
        );
        if (clipped > observations.Length / 4)
        {
            yield return $"The highlight is clipped under {clipped} of {observations.Length} lights, "
                + "so its height is the model's guess. Add a frame 4 stops darker at each, and they will be merged.";
        }

        if (observations.Select(StrayLight).Median() is > 0.03f and var stray)
        {
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"The shadowed side gets {stray * 100:F0}% as much light as the lit one. "
                    + $"Darken the room, and put black cloth under the ball."
            );
        }

        if (result.Ball.Radius < 100)
        {
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"The ball is only {2 * result.Ball.Radius:F0} pixels wide. "
                    + $"Zoom in to 300 or more, and a sharp highlight will keep its shape."
            );
        }
    }

    private static float StrayLight(Observation observation)
    {
        float Level(Func<float, bool> where) =>
            observation
                .Ball.Pixels(observation.Ball.SafeRadius)
                .Where(pixel => where(Vector3.Dot(pixel.Normal, observation.Light)))
                .Select(pixel => pixel.Value.Luminance)
                .Median();
        return Level(cos => cos < -0.1f) / (Level(cos => cos > 0.3f) + Tiny);
    }
}
