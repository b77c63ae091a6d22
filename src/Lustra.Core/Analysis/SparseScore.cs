namespace Lustra.Analysis;

/// <summary>
/// What a score rests on when its source is a few readings. Such a score is taken on readings that were held back from
/// a trial run, under the probe score's tone curve, and says nothing of directions far from any reading.
/// </summary>
public sealed class SparseScore
{
    internal SparseScore(double coverage, int readings) => (Coverage, Readings) = (coverage, readings);

    /// <summary>The share of all pairs of directions that lie near a reading.</summary>
    public double Coverage { get; }

    /// <summary>How many readings were held back. With none to spare, the score is NaN.</summary>
    public int Readings { get; }
}
