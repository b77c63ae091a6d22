using Lustra.Analysis;
using Lustra.Materials;
using Lustra.Rendering;
using Lustra.Runtime;
using Lustra.SphereSets;
using Lustra.Training;

namespace Lustra.Reports;

/// <summary>The scores of one material against another, and a sheet that shows where they differ.</summary>
public sealed class Comparison
{
    // Samples per pixel, kept low because the sheet has 16 times the pixels that the score uses.
    private const int SheetSamples = 128;

    private readonly Material reference,
        other;
    private readonly EnvironmentMap? sky;
    private readonly EnvironmentDetail detail;
    private readonly int threads;
    private readonly double[] errors;
    private readonly double[]? turnErrors;

    private Comparison(Material reference, Material other, EnvironmentMap? sky, EnvironmentDetail detail, int threads)
    {
        (this.reference, this.other, this.sky, this.detail, this.threads) = (reference, other, sky, detail, threads);
        errors = ProbeScore.ErrorByAngle(reference.Brdf, other.Brdf, threads);
        turnErrors =
            reference.Brdf.IsIsotropic && other.Brdf.IsIsotropic
                ? null
                : ProbeScore.ErrorByTurn(reference.Brdf, other.Brdf, threads);
        Warnings = [.. Substitutes(reference).Union(Substitutes(other))];
        if (sky is null)
        {
            return;
        }

        if (other.Brdf is SphereSet set)
        {
            Warnings = [.. Warnings, .. TableWarnings.OfUse(set, detail)];
            LookUps = set.TableOrFit(threads).LookUps(detail);
        }

        EnvironmentScore = Rendering.EnvironmentScore.Measure(reference.Brdf, other.Brdf, sky, detail, threads);
    }

    /// <summary>
    /// The colours of the sheet's error maps in sRGB, evenly spaced from no error to <see cref="FullError"/>.
    /// </summary>
    public static IReadOnlyList<Rgb> ErrorColors { get; } = Array.AsReadOnly(ColorRamp.Stops);

    /// <summary>The error, under the score's tone curve, that gets the last colour.</summary>
    public static float FullError => ScoreCurve.FullError;

    /// <summary>The <see cref="ProbeScore"/>, in dB.</summary>
    public double Score => ScoreCurve.Decibels(errors.Average());

    /// <summary>The probe score at each angle between light and view, by ascending angle in degrees.</summary>
    public IReadOnlyDictionary<int, double> ScoreByAngle =>
        new SortedList<int, double>(ProbeScore.Angles.Zip(errors.Select(ScoreCurve.Decibels)).ToDictionary());

    /// <summary>
    /// The <see cref="ProbeScore.MeasureTurned">turned score</see>, in dB; null if both are isotropic.
    /// </summary>
    public double? TurnedScore => turnErrors is null ? null : ScoreCurve.Decibels(turnErrors.Average());

    /// <summary>The <see cref="Rendering.EnvironmentScore"/>, in dB; null without an environment.</summary>
    public double? EnvironmentScore { get; }

    /// <summary>How many look-ups of the environment the other material took; null if it was path-traced.</summary>
    public int? LookUps { get; }

    /// <summary>
    /// Warnings that a map or a mirror was approximated for the score, or that a set's table lacks the requested
    /// detail.
    /// </summary>
    public IReadOnlyList<LustraWarning> Warnings { get; }

    /// <summary>
    /// Scores <paramref name="other"/>. With an environment it is also scored and drawn there, and a set is shaded as
    /// in real time, at the given detail.
    /// </summary>
    public static Comparison Run(
        Material reference,
        Material other,
        EnvironmentMap? environment = null,
        EnvironmentDetail detail = EnvironmentDetail.High,
        int threads = 0
    )
    {
        ArgumentNullException.ThrowIfNull(reference);
        ArgumentNullException.ThrowIfNull(other);
        return new(reference, other, environment, detail, threads);
    }

    /// <summary>
    /// Draws the reference, the other material and their error; at several turns, if either is anisotropic.
    /// </summary>
    public Image DrawSheet()
    {
        if (sky is null)
        {
            return ComparisonSheet.Draw(
                (reference.Brdf.BlurMirror(), reference.Label),
                (other.Brdf.BlurMirror(), other.Label),
                errors,
                turnErrors,
                threads
            );
        }

        const int Size = 256;
        Image first = Rendering.EnvironmentScore.Trace(reference.Brdf, sky, Size, SheetSamples, threads);
        Image second = Rendering.EnvironmentScore.Draw(other.Brdf, sky, detail, Size, SheetSamples, threads);
        var grid = new PanelGrid(3, columns: 3, Size, Size);
        grid.Place(0, first, reference.Label);
        grid.Place(1, second, other.Label);
        string error = FormattableString.Invariant($"Error: {EnvironmentScore:F1} dB");
        grid.Place(2, ComparisonSheet.ErrorMap(first, second), error);
        return grid.Image;
    }

    private static List<LustraWarning> Substitutes(Material material)
    {
        List<LustraWarning> losses = Conversion.LossesOf(material, "the probe score's ball");
        if (HeldBack.SparseCoverageOf(material.Brdf) is { } coverage)
        {
            string share = FormattableString.Invariant($"{100 * coverage:F1}%");
            string problem =
                $"its readings cover {share} of all directions, so the score is of their interpolation, and says "
                + "little of the real sample.";
            losses.Add(Conversion.Loss(material, Code.SparseReadings, problem));
        }

        return losses;
    }
}
