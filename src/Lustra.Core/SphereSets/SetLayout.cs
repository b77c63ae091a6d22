using Lustra.Runtime;
using Lustra.Runtime.Classic;
using Lustra.SphereSets.Aligned;
using Lustra.SphereSets.Anisotropic;
using Lustra.SphereSets.Classic;

namespace Lustra.SphereSets;

/// <summary>
/// The base of each layout's baker. Its metadata is in Lustra.Runtime's folder of the same name.
/// </summary>
internal abstract class SetLayout
{
    // A new layout is a folder, and a line here.
    private static readonly SetLayout[] All = [new AlignedBaker(), new ClassicBaker(), new AnisotropicBaker()];

    /// <summary>The range of <see cref="BakeOptions.Size"/>.</summary>
    public static (int Min, int Max) ImageSides => (StoredClassicSet.MinSize, StoredClassicSet.MaxSize);

    public abstract SphereSetLayout Kind { get; }

    /// <summary>As the file's metadata has it.</summary>
    public abstract string Name { get; }

    /// <summary>Whether its sets are the same at every turn about the normal.</summary>
    public virtual bool IsIsotropic => true;

    public static SetLayout Of(SphereSetLayout kind) =>
        Array.Find(All, layout => layout.Kind == kind)
        ?? throw new LustraException(Code.BadOption, $"Cannot bake: there is no layout {kind}.");

    public static SetLayout Of(StoredSet stored) => Array.Find(All, layout => layout.Name == stored.Layout)!;

    /// <summary>Only the aligned layout can be filled without a fit.</summary>
    public static SphereSet Tabulate(Brdf source, int threads) => AlignedTabulator.Tabulate(source, threads);

    /// <summary>Adds the vectorised kernels to what was read.</summary>
    public abstract SphereSet Wrap(StoredSet stored);

    /// <summary>Why no set can be baked with these options, or null if one can.</summary>
    public abstract string? Problem(BakeOptions options);

    /// <summary>Makes the texels and the table for environment light, which share any budget.</summary>
    public abstract SphereSet Bake(Brdf source, BakeOptions options, ProgressScope progress);

    /// <summary>The table that the budget can spare.</summary>
    protected virtual TableSize TableWithin(BakeOptions options) => TableSize.Within(options.MaxBytes, IsIsotropic);

    protected EnvironmentTable FitTable(Brdf source, BakeOptions options, int threads, ProgressScope progress) =>
        EnvironmentTable.Fit(source, IsIsotropic, TableWithin(options), threads, progress);
}
