using Lustra.Reflectance;
using Lustra.Runtime;
using Lustra.Runtime.Classic;

namespace Lustra.SphereSets.Classic;

internal sealed class ClassicLayout : SetLayout
{
    public override SphereSetLayout Kind => SphereSetLayout.Classic;

    public override string Name => StoredClassicSet.Name;

    public override SphereSet Wrap(StoredSet stored) => new ClassicSet((StoredClassicSet)stored);

    public override string? Problem(BakeOptions options) =>
        StoredClassicSet.Problem(options.Angles, options.Size)
        ?? (Enum.IsDefined(options.Morph) ? null : $"there is no morph {options.Morph}");

    public override TableSize TableWithin(BakeOptions options) => TableSize.For(EnvironmentDetail.Best, IsIsotropic);

    public override SphereSet Bake(Brdf source, BakeOptions options, TableFit fitTable, ProgressScope progress)
    {
        EnvironmentTable table = fitTable(options.Threads, progress.Part(0, 0.3));
        return ClassicBaker.Bake(source, options, progress.Part(0.3, 1)).With(table);
    }
}
