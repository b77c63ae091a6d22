namespace Lustra.Cli;

/// <summary>A score with what it was measured on.</summary>
internal static class ScoreText
{
    public static string Of(double score, (double Coverage, int Readings)? sparse) =>
        sparse is not (double coverage, int readings) ? $"probe score {score:F2} dB"
        : readings == 0 ? $"no score, with a coverage of {100 * coverage:F1}%"
        : $"{score:F2} dB on {readings} held-back readings, with a coverage of {100 * coverage:F1}%";

    /// <summary>For a caption, which has no room to explain a score on held-back readings.</summary>
    public static string Suffix(double score, (double, int)? sparse) => sparse is null ? $": {score:F1} dB" : "";
}
