using Lustra.Capture;
using Lustra.Training;
using static System.FormattableString;

namespace Lustra.Reports;

/// <summary>One self-contained page that shows how far a capture can be trusted.</summary>
public static class CaptureReport
{
    /// <summary>The page, with its pictures in it.</summary>
    /// <param name="result">The capture.</param>
    /// <param name="word">Formats each warning; by default its message is used.</param>
    public static string ToHtml(CaptureResult result, Func<Diagnostic, string>? word = null)
    {
        ArgumentNullException.ThrowIfNull(result);
        var figures = new CaptureFigures(result);
        Observation[] observations = result.Solution.Observations;
        string score = result.HeldOutScore is { } decibels
            ? Invariant(
                $"A second solve without every sixth light predicts those photographs to <b>{decibels:F1} dB</b>"
            ) + "; above about 40 a difference is hard to see."
            : "With fewer than six lights, none could be left out to score the result.";
        string scale = result.Options.Albedo is not null
            ? "the stated albedo"
            : result.Photos.Lights.IntensitySource ?? "nothing";
        IEnumerable<string> notes = result
            .Doubts.Select(doubt => word?.Invoke(doubt) ?? doubt.Message)
            .Concat(result.Advice)
            .DefaultIfEmpty("Nothing: the lights cover the range well.");
        string[] comparisons = Workers.Map(observations.Length, result.Options.Threads, i =>
            figures.Comparison(observations[i])
        );
        return Html.Page(
            $"Capture of {result.Photos.Name}",
            Invariant(
                $"""
                <p>{result.Photos.Photographs} photographs under {observations.Length} lights gave a set of
                {result.Set.FileBytes:N0} bytes. {score}
                The material is <b>measured from PHI {result.FirstPhi:F0} to {result.LastPhi:F0} degrees</b> between
                light and camera; beyond that a fitted model carries it on.
                Its scale is set by {Html.Text(scale)}. The photographs are read {Html.Text(result.Encoding)}.</p>
                <h2>What to shoot next</h2>
                {Html.List(notes)}
                <h2>The ball and the lights</h2>
                <div class="grid" style="--cell: 20rem">{figures.Ball()}{figures.Lights()}</div>
                <h2>Coverage</h2>
                {figures.Coverage()}
                <h2>Photograph, re-rendering and error</h2>
                <p><small>Each is divided by its light's intensity. The error runs from black to yellow at
                {ScoreCurve.FullError} on the score's tone curve; clipped pixels are blue.</small></p>
                <div class="grid">{string.Concat(comparisons)}</div>
                """
            )
        );
    }
}
