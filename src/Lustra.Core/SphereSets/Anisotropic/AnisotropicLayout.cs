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

    public override string? Problem(BakeOptions options) =>
        options.MaxBytes < BakeOptions.LeastAnisotropicBytes
            ? $"{options.MaxBytes} bytes is too few for an anisotropic set; "
                + $"allow at least {BakeOptions.LeastAnisotropicBytes}"
            : null;

    public override SphereSet Bake(Brdf source, BakeOptions options, TableFit fitTable, ProgressScope progress)
    {
        EnvironmentTable table = fitTable(options.Threads, progress.Part(0, 0.3));
        return AnisotropicBaker.Bake(source, options, table, progress.Part(0.3, 1)).With(table);
    }
}
