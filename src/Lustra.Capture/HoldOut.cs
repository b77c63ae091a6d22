namespace Lustra.Capture;

/// <summary>Hold-out validation: how well a solve without every sixth light predicts those photographs.</summary>
internal static class HoldOut
{
    private const int Every = 6;

    public static bool IsHeldOut(int index) => index % Every == Every - 1;

    public static (Observation[] Training, Observation[] HeldOut) Split(Observation[] all) =>
        ([.. all.Where((_, i) => !IsHeldOut(i))], [.. all.Where((_, i) => IsHeldOut(i))]);

    public static double Score(LightCalibration lights, Observation[] heldOut, Solution trial) =>
        Solution.Score(trial.Set, heldOut.Select(observation => AsStated(lights, observation, trial)));

    // A stated direction or intensity is used as it is. Only unstated ones are fitted to the held-out photograph.
    private static Observation AsStated(LightCalibration lights, Observation observation, Solution trial)
    {
        Observation stated = observation with { Intensity = observation.Intensity * trial.Scale };
        bool hasDirection = lights.HasStatedDirections,
            hasIntensity = lights.IntensitySource is not null;
        Observation refined = LightRefiner.Refine(stated, trial.Set, hasDirection, hasIntensity);
        return stated with
        {
            Light = (hasDirection ? stated : refined).Light,
            Intensity = (hasIntensity ? stated : refined).Intensity,
        };
    }
}
