using Lustra.Reflectance;
using Lustra.Runtime;
using Lustra.Runtime.Aligned;

namespace Lustra.SphereSets.Aligned;

internal sealed class AlignedLayout : SetLayout
{
    public override SphereSetLayout Kind => SphereSetLayout.Aligned;

    public override string Name => StoredAlignedSet.Name;

    public override SphereSet Wrap(StoredSet stored) => new AlignedSet((StoredAlignedSet)stored);

    public override string? Problem(BakeOptions options) => options.BudgetProblem;

    public override SphereSet Bake(Brdf source, BakeOptions options, TableFit fitTable, ProgressScope progress) =>
        AlignedBaker.Bake(source, options, fitTable, progress);
}
