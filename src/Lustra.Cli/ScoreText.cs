using Lustra.Analysis;

namespace Lustra.Cli;

/// <summary>A score with what it was measured on.</summary>
internal static class ScoreText
{
    public static string Of(double score, SparseScore? sparse) =>
        sparse is null ? $"probe score {score:F2} dB"
        : sparse.Readings == 0 ? $"no score, with {Coverage(sparse)}"
        : $"{score:F2} dB on {sparse.Readings} held-back readings, with {Coverage(sparse)}";

    /// <summary>For a caption, which has no room to explain a score on held-back readings.</summary>
    public static string Suffix(double score, SparseScore? sparse) => sparse is null ? $": {score:F1} dB" : "";

    private static string Coverage(SparseScore sparse) => $"a coverage of {100 * sparse.Coverage:F1}%";
}
