using Lustra.Materials;

namespace Lustra.Fitting;

/// <summary>A fitted model.</summary>
public sealed class FitResult
{
    internal FitResult(Material material, string model) => (Material, Model) = (material, model);

    /// <summary>The model with its parameters. It can be saved as JSON.</summary>
    public Material Material { get; }

    /// <summary>The model or mix, as it is named inline.</summary>
    public string Model { get; }

    /// <summary>How many times its last lobe is repeated.</summary>
    public int Lobes { get; internal init; }

    /// <summary>How many numbers were free.</summary>
    public int Parameters { get; internal init; }

    /// <summary>The root of the mean loss.</summary>
    public double Error { get; internal init; }

    /// <summary>The probe score against the source, in dB, unless there is a <see cref="SparseScore"/>.</summary>
    public double Score { get; internal init; }

    /// <summary>
    /// Set if the source is a few readings. The score is then taken on readings that were held back from a trial run,
    /// and is NaN with none to spare. The coverage is the share of all pairs of directions that lie near a reading.
    /// </summary>
    public (double Coverage, int Readings)? SparseScore { get; internal init; }

    /// <summary>
    /// What the fit saw in place of the source's maps or perfect mirror, and whether held parameters gain energy.
    /// </summary>
    public IReadOnlyList<LustraWarning> Warnings { get; internal init; } = [];
}
