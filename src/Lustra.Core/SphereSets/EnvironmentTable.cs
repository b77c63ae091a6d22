using Lustra.Runtime;
using Lustra.Runtime.Lobes;
using Lustra.Runtime.Taps;
using Lustra.SphereSets.Lobes;
using Lustra.SphereSets.Lobes.Fitting;
using Lustra.SphereSets.Taps;

namespace Lustra.SphereSets;

/// <summary>
/// A material under image-based lighting, as a weighted sum of a few look-ups of a prefiltered environment map. The
/// look-ups are lobes for an isotropic material, and taps for any other. A mix is one such sum; a table has mixes of
/// several sizes.
/// </summary>
internal abstract record EnvironmentTable
{
    /// <summary>How many look-ups each mix takes, from the fewest to the most.</summary>
    public abstract int[] MixSizes { get; }

    /// <summary>The table as a key of the set's file.</summary>
    public abstract Ktx2Entry Entry { get; }

    public abstract StoredTable Stored { get; }

    public static EnvironmentTable? From(StoredTable? stored) =>
        stored switch
        {
            StoredLobes lobes => LobeTableFile.From(lobes),
            StoredTaps taps => new TapTable(taps),
            _ => null,
        };

    /// <summary>The table of the kind that a set of this isotropy takes. The source has no perfect mirror.</summary>
    public static EnvironmentTable Fit(
        Brdf source,
        bool isIsotropic,
        TableSize size,
        int threads,
        ProgressScope progress
    ) => isIsotropic ? LobeFitter.Fit(source, size, threads, progress) : TapFitter.Fit(source, size, threads, progress);

    /// <summary>Whether a mix was fitted for this detail.</summary>
    public abstract bool Has(EnvironmentDetail detail);

    public abstract int LookUps(EnvironmentDetail detail);

    /// <summary>
    /// Gives the radiance from a normal, a tangent and a view, as the shader does, under an environment by unit
    /// direction and roughness.
    /// </summary>
    public abstract Func<Vector3, Vector3, Vector3, Rgb> Shader(
        EnvironmentDetail detail,
        Func<Vector3, float, Rgb> prefiltered
    );
}
