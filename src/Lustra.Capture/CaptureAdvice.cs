using static System.FormattableString;

namespace Lustra.Capture;

internal static class CaptureAdvice
{
    private const float WantedPhi = 150,
        MaxGap = 20;

    /// <summary>Warnings about a guessed scale, a lowered highlight and a ball of several materials.</summary>
    public static IEnumerable<LustraWarning> Doubts(CaptureResult result)
    {
        if (result.Photos.Lights.IntensitySource is null && result.Options.Albedo is null)
        {
            Rgb albedo = result.Set.Albedo(Vector3.UnitZ);
            yield return LustraWarning.Decision(
                Code.UnknownIntensities,
                $"Nothing states the lamps' intensities, so the photographs' own white is taken as white"
                    + $"{(result.Solution.Scale.Max > 1 ? ", and the ball is dimmed until it gains no energy" : "")}"
                    + $". That gives an albedo of {albedo.R:F2}/{albedo.G:F2}/{albedo.B:F2}. "
                    + $"{CaptureOption.GreyCard} or {CaptureOption.Albedo} sets the true one."
            );
        }

        if (result.Solution.IsHighlightLowered)
        {
            yield return LustraWarning.Decision(
                Code.HighlightLowered,
                "The highlight is brighter than any photograph holds, so its height is the most that gains no energy. "
                    + "Add a frame 4 stops darker at each light to measure it."
            );
        }

        if (Evenness.IsUneven(result.Solution.Observations))
        {
            yield return new(
                Code.BallNotUniform,
                "The ball does not seem to be of one material: places that must look alike do not, and the set is a "
                    + "mixture of them. Turn any seam, label or other paint away from the camera. If there is none, "
                    + "check the outline and the lights in the report."
            );
        }
    }

    /// <summary>Advice on what to photograph next.</summary>
    public static IEnumerable<string> Next(CaptureResult result)
    {
        Observation[] observations = result.Solution.Observations;
        float[] phis = [0, .. observations.Select(observation => observation.Phi).Order()];
        if (result.LastPhi < WantedPhi - 10)
        {
            var further = Enumerable.Range(1, 10).Select(i => 15 * i).Where(phi => phi > result.LastPhi + 5);
            yield return $"Move the lamp round toward the back of the ball, to about {string.Join(", ", further)} "
                + "degrees from the camera. That measures the sheen at grazing angles, which is now the model's guess.";
        }

        foreach (var (low, high) in phis.Zip(phis.Skip(1)).Where(gap => gap.Second - gap.First > MaxGap))
        {
            yield return Invariant(
                $"No light lies between {low:F0} and {high:F0} degrees. Add one at {(low + high) / 2:F0}."
            );
        }

        int clipped = observations.Count(seen => seen.Ball.SafePixels.Count(pixel => pixel.IsClipped) > 2);
        if (clipped > observations.Length / 4)
        {
            yield return $"The highlight is clipped under {clipped} of {observations.Length} lights, "
                + "so its height is the model's guess. Add a frame 4 stops darker at each, and they will be merged.";
        }

        if (observations.Select(StrayLight).Median() is > 0.03f and var stray)
        {
            yield return Invariant($"The shadowed side gets {stray * 100:F0}% as much light as the lit one. ")
                + "Darken the room, and put black cloth under the ball.";
        }

        if (result.Ball.Radius < 100)
        {
            yield return Invariant($"The ball is only {2 * result.Ball.Radius:F0} pixels wide. ")
                + "Zoom in to 300 or more, and a sharp highlight will keep its shape.";
        }
    }

    private static float StrayLight(Observation observation)
    {
        float Level(Func<float, bool> where) =>
            observation.Ball.SafePixels
                .Where(pixel => where(Vector3.Dot(pixel.Normal, observation.Light)))
                .Select(pixel => pixel.Value.Luminance)
                .Median();
        return Level(cos => cos < -0.1f) / (Level(cos => cos > 0.3f) + Tiny);
    }
}
