using Lustra.Reflectance;
using Lustra.Runtime;
using Lustra.Runtime.Anisotropic;

namespace Lustra.SphereSets.Anisotropic;

internal sealed class AnisotropicLayout : SetLayout
{
    public override SphereSetLayout Kind => SphereSetLayout.Anisotropic;

    public override string Name => StoredAnisotropicSet.Name;

    public override bool IsIsotropic => false;

    public override SphereSet Wrap(StoredSet stored) => new AnisotropicSet((StoredAnisotropicSet)stored);

    public override string? Problem(BakeOptions options) => options.BudgetProblem;

    public override EnvironmentDetail? FinestDetail(BakeOptions options) =>
        options.MaxBytes >= TableWarnings.LeastBytesForTaps ? EnvironmentDetail.Best : null;

    public override SphereSet Bake(Brdf source, BakeOptions options, TableFit fitTable, ProgressScope progress)
    {
        EnvironmentTable? table = fitTable(options.Threads, progress.Part(0, 0.3));
        return AnisotropicBaker.Bake(source, options, table, progress.Part(table is null ? 0 : 0.3, 1)).With(table);
    }
}
