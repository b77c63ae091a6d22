namespace Lustra.Capture;

/// <summary>Makes a sphere set from photographs of a ball.</summary>
public static class BallCapture
{
    // Noise can raise a white ball's albedo a little above 1.
    private const float MaxAlbedo = 1.03f;

    /// <summary>Reads the photographs, calibrates the lights, and solves for the material.</summary>
    /// <param name="folder">Photographs from a fixed camera, each with the lamp in another place.</param>
    /// <param name="options">What is known of the ball and the lights; null to work it all out.</param>
    /// <param name="progress">Receives the fraction that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Cancels the capture.</param>
    /// <exception cref="LustraException">
    /// A file is unusable, the ball or its lights cannot be found, too few photographs are sound, or they contradict
    /// what is stated of the lights.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static CaptureResult Run(
        string folder,
        CaptureOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(folder);
        options ??= new();
        options.Validate();
        var whole = new ProgressScope(progress, cancellationToken);
        var photos = PhotoSet.Read(folder, options, whole.Part(0, 0.3));

        // A second solve, without the held-out photographs, runs in parallel to score the result.
        var (training, heldOut) = HoldOut.Split(photos.Observations);
        Observation[][] groups = heldOut.Length > 0 ? [photos.Observations, training] : [photos.Observations];
        Solution[] solutions = Workers.Map(groups.Length, options.Threads, i =>
            Solution.Solve(photos, groups[i], options, i == 0 ? whole.Part(0.3, 1) : whole.Silent())
        );
        RequirePossibleAlbedo(photos, solutions[0], options);
        double? score = solutions is [_, var trial] ? HoldOut.Score(photos.Lights, heldOut, trial) : null;
        return new(photos, solutions[0], score, options);
    }

    // An albedo above 1 means wrong intensities or a wrong encoding, and the photographs cannot tell which.
    private static void RequirePossibleAlbedo(PhotoSet photos, Solution solution, CaptureOptions options)
    {
        if (options.Albedo is null && photos.Lights.IntensitySource is { } source && solution.Scale.Max > MaxAlbedo)
        {
            throw new LustraException(
                Code.BadPhotographs,
                photos.Folder,
                $"the albedo comes to {solution.Scale.Max:F2}, "
                    + $"and no surface reflects more than 1. The intensities are from {source}, and the photographs "
                    + $"were read {photos.Encoding}. Fix the intensities, give the true "
                    + $"{CaptureOption.IsLinear}, or set the scale with {CaptureOption.Albedo} instead."
            );
        }
    }
}
