using Lustra.Measured.Lab;
using Lustra.Training;

namespace Lustra.Analysis;

/// <summary>
/// Cross-validation on sparse readings. Their interpolation is mostly a guess, so a probe score against it would only
/// tell how well the guess was copied.
/// </summary>
internal sealed class HeldBack
{
    private const double SparseCoverage = 0.5;

    // With many readings, one fifth is held back once. With few, each third is held back in turn.
    private const int Many = 100,
        PartsOfMany = 5,
        PartsOfFew = 3;

    private readonly TrainingPacket[][] held;

    private HeldBack(Brdf source, double coverage)
    {
        Reading[] readings = [.. source.Readings];
        new Random(0).Shuffle(readings);
        int parts = readings.Length >= Many ? PartsOfMany : Math.Min(PartsOfFew, readings.Length),
            folds =
                readings.Length >= Many ? 1
                : parts > 1 ? parts
                : 0;
        Reading[] Part(int fold, bool isHeld) => [.. readings.Where((_, i) => (i % parts == fold) == isHeld)];
        Brdf Rest(int fold) => ScatteredBrdf.Through(Part(fold, false), source.IsIsotropic);

        Rests = [.. Enumerable.Range(0, folds).Select(Rest)];
        held = [.. Enumerable.Range(0, folds).Select(fold => TrainingSet.From(Part(fold, true), _ => 1))];
        Basis = new(coverage, Enumerable.Range(0, folds).Sum(fold => Part(fold, true).Length));
    }

    public (double Coverage, int Readings) Basis { get; }

    /// <summary>For each fold, the material that is interpolated from the readings that are not held back.</summary>
    public Brdf[] Rests { get; }

    /// <summary>Null unless the material is interpolated from readings that cover little.</summary>
    public static HeldBack? Of(Brdf source) => SparseCoverageOf(source) is { } coverage ? new(source, coverage) : null;

    /// <summary>The coverage, if it is so low that a score against the material means little.</summary>
    public static double? SparseCoverageOf(Brdf source) =>
        source.Readings.Length > 0 && Coverage.Measure(source) is < SparseCoverage and var coverage
            ? coverage
            : null;

    /// <summary>
    /// The error on the held-back readings, in dB under the probe score's tone curve. <paramref name="madeFrom"/> gives
    /// the fit or set of each of <see cref="Rests"/>. With a single reading it is NaN.
    /// </summary>
    public double Score(Func<int, Brdf> madeFrom) =>
        ScoreCurve.Decibels(
            held.Select((packets, fold) =>
                    Math.Pow(10, -0.1 * TrainingSet.Score(madeFrom(fold), packets))
                    * packets.Sum(packet => Vector.Sum(packet.Weight))
                )
                .Sum() / Basis.Readings
        );
}
