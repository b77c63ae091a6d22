using Lustra.Analysis;
using Lustra.SphereSets;

namespace Lustra.Materials;

/// <summary>
/// A baked set, and how well it holds its source. The score and the warnings are worked out on first use.
/// </summary>
public sealed class BakeResult
{
    private readonly Lazy<HeldBack?> heldBack;
    private readonly Lazy<double> score;
    private readonly Lazy<double?> turnedScore;
    private readonly Lazy<LustraWarning[]> warnings;

    internal BakeResult(Conversion conversion, Brdf source, SphereSet set, BakeOptions options)
    {
        Set = set;
        var (original, threads) = (conversion.Material.Brdf, conversion.Threads);
        string label = conversion.Material.Label;
        MaterialSource facts = new(MaterialFormat.SphereSet.Name, label, set.Dimensions, set.Origin);
        Material = new(set, conversion.Material.Name, facts with { Bytes = set.FileBytes });
        heldBack = new(() => HeldBack.Of(original));
        score = new(() =>
            heldBack.Value is { } trials
                ? trials.Score(fold => SetBaker.Bake(trials.Rests[fold], options, default))
                : ProbeScore.Measure(original, set, threads)
        );
        turnedScore = new(() =>
            original.IsIsotropic || heldBack.Value is not null ? null : ProbeScore.MeasureTurned(original, set, threads)
        );
        warnings = new(() => [.. conversion.Warnings, .. TableWarnings.OfBudget(set), .. set.Review(source, threads)]);
    }

    /// <summary>The set.</summary>
    public SphereSet Set { get; }

    /// <summary>The set under its source's name, to render, compare or export.</summary>
    public Material Material { get; }

    /// <summary>
    /// The probe score in dB against the material itself, with any anisotropy that the set lacks, unless there is a
    /// <see cref="SparseScore"/>.
    /// </summary>
    public double Score => score.Value;

    /// <summary>As <see cref="Fitting.FitResult.SparseScore"/>.</summary>
    public (double Coverage, int Readings)? SparseScore => heldBack.Value?.Basis;

    /// <summary>The probe score over eight turns of the tangent; null if the material is isotropic or sparse.</summary>
    public double? TurnedScore => turnedScore.Value;

    /// <summary>What the set leaves out, and where it falls short.</summary>
    public IReadOnlyList<LustraWarning> Warnings => warnings.Value;
}
