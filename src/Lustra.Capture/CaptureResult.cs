using Lustra.SphereSets;

namespace Lustra.Capture;

/// <summary>A finished capture. <c>CaptureReport</c> makes a page of it.</summary>
public sealed class CaptureResult
{
    internal CaptureResult(PhotoSet photos, Solution solution, double? heldOutScore, CaptureOptions options)
    {
        (Photos, Solution, HeldOutScore, Options) = (photos, solution, heldOutScore, options);
        Lights = Array.ConvertAll(solution.Observations, seen => (seen.Name, seen.Light, seen.Intensity));
    }

    /// <summary>The material.</summary>
    public SphereSet Set => Solution.Set;

    /// <summary>
    /// How well a second solve predicts the photographs held out of it, in dB; null with fewer than six lights.
    /// </summary>
    public double? HeldOutScore { get; }

    /// <summary>The ball's outline in the photographs.</summary>
    public (Vector2 Center, float Radius) Ball => (Photos.Ball.Center, Photos.Ball.Radius);

    /// <summary>
    /// For each photograph, the direction toward its light, and what its pixels are divided by to give <c>pi f cos</c>.
    /// </summary>
    public IReadOnlyList<(string File, Vector3 Direction, Rgb Intensity)> Lights { get; }

    /// <summary>The least angle between a light and the camera, in degrees.</summary>
    public float FirstPhi => Solution.Observations.Min(observation => observation.Phi);

    /// <summary>The greatest such angle. Beyond it the material is extrapolated by a fitted model.</summary>
    public float LastPhi => Solution.Observations.Max(observation => observation.Phi);

    /// <summary>How the pixel values were decoded, in words such as "as their files state".</summary>
    public string Encoding => Photos.Encoding;

    /// <summary>What was left out, fixed or decided, and what the set cannot hold.</summary>
    public IReadOnlyList<LustraWarning> Warnings =>
        [.. TableWarnings.OfBudget(Set), .. Doubts];

    /// <summary>What to photograph next, for a more complete result.</summary>
    public IReadOnlyList<string> Advice => [.. CaptureAdvice.Next(this)];

    internal LustraWarning[] Doubts => field ??= [.. Photos.Warnings, .. CaptureAdvice.Doubts(this)];

    internal PhotoSet Photos { get; }

    internal Solution Solution { get; }

    internal CaptureOptions Options { get; }
}
