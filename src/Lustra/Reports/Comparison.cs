using Lustra.Analysis;
using Lustra.Imaging;
using Lustra.Materials;
using Lustra.Rendering;
using Lustra.Runtime;
using Lustra.SphereSets;
using Lustra.Training;

namespace Lustra.Reports;

/// <summary>How one material is scored against another.</summary>
public sealed record ComparisonOptions
{
    /// <summary>Also scores under this environment, and draws the sheet there.</summary>
    public EnvironmentMap? Environment { get; init; }

    /// <summary>How many look-ups of the environment a sphere set may take.</summary>
    public EnvironmentDetail Detail { get; init; } = EnvironmentDetail.High;

    /// <summary>How many threads to use; 0 is one a core.</summary>
    public int Threads { get; init; }
}

/// <summary>The scores of one material against another, and a sheet that shows where they differ.</summary>
public sealed class Comparison
{
    // The sheet has 16 times the score's pixels.
    private const int SheetSamples = 128;

    private readonly Material reference,
        other;
    private readonly ComparisonOptions options;
    private readonly double[] errors;
    private readonly double[]? turnErrors;

    private Comparison(Material reference, Material other, ComparisonOptions options)
    {
        (this.reference, this.other, this.options) = (reference, other, options);
        errors = ProbeScore.ErrorByAngle(reference.Brdf, other.Brdf, options.Threads);
        turnErrors =
            reference.Brdf.IsIsotropic && other.Brdf.IsIsotropic
                ? null
                : ProbeScore.ErrorByTurn(reference.Brdf, other.Brdf, options.Threads);
        Warnings = [.. Substitutes(reference).Union(Substitutes(other))];
        if (options.Environment is not { } sky)
        {
            return;
        }

        if (other.Brdf is SphereSet set)
        {
            Warnings = [.. Warnings, .. TableWarnings.OfUse(set, options.Detail)];
            LookUps = set.TableOrFit(options.Threads).LookUps(options.Detail);
        }

        EnvironmentScore = Rendering.EnvironmentScore.Measure(
            reference.Brdf,
            other.Brdf,
            sky,
            options.Detail,
            options.Threads
        );
    }

    /// <summary>
    /// The colours of the sheet's error maps in sRGB, evenly spaced from no error to <see cref="FullError"/>.
    /// </summary>
    public static IReadOnlyList<Rgb> ErrorColors { get; } = Array.AsReadOnly(ColorRamp.Stops);

    /// <summary>The error, under the score's tone curve, that gets the last colour.</summary>
    public static float FullError => ScoreCurve.FullError;

    /// <summary>The <see cref="ProbeScore"/>, in dB.</summary>
    public double Score => ScoreCurve.Decibels(errors.Average());

    /// <summary>The same at each angle between light and view, in degrees, rising.</summary>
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
    /// What the probe score saw in place of a map or a mirror, and where a set's table could not serve the detail.
    /// </summary>
    public IReadOnlyList<LustraWarning> Warnings { get; }

    /// <summary>Scores <paramref name="other"/>. Under an environment, a set there is shaded as in real time.</summary>
    public static Comparison Run(Material reference, Material other, ComparisonOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(reference);
        ArgumentNullException.ThrowIfNull(other);
        return new(reference, other, options ?? new());
    }

    /// <summary>
    /// Draws the reference, the other material and their error; at several turns, if either is anisotropic.
    /// </summary>
    public Image DrawSheet()
    {
        if (options.Environment is not { } sky)
        {
            return ComparisonSheet.Draw(
                (reference.Brdf.BlurMirror(), reference.Label),
                (other.Brdf.BlurMirror(), other.Label),
                errors,
                turnErrors,
                options.Threads
            );
        }

        const int Size = EnvironmentSheet.Ball;
        Image first = Rendering.EnvironmentScore.Trace(reference.Brdf, sky, Size, SheetSamples, options.Threads);
        Image second = Rendering.EnvironmentScore.Draw(
            other.Brdf,
            sky,
            options.Detail,
            Size,
            SheetSamples,
            options.Threads
        );
        return EnvironmentSheet.Draw((first, reference.Label), (second, other.Label), EnvironmentScore!.Value);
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
