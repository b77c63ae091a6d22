using Lustra.Runtime;
using Lustra.Runtime.Classic;

namespace Lustra.SphereSets.Classic;

/// <summary>Renders the probe at each angle between light and view, and makes the mipmaps.</summary>
internal sealed class ClassicBaker : SetLayout
{
    public override SphereSetLayout Kind => SphereSetLayout.Classic;

    public override string Name => StoredClassicSet.Name;

    public override SphereSet Wrap(StoredSet stored) => new ClassicSet((StoredClassicSet)stored);

    public override string? Problem(BakeOptions options) =>
        StoredClassicSet.Problem(options.Angles, options.Size);

    protected override TableSize TableWithin(BakeOptions options) => TableSize.For(EnvironmentDetail.Best, IsIsotropic);

    public override SphereSet Bake(Brdf source, BakeOptions options, ProgressScope progress)
    {
        EnvironmentTable table = FitTable(source, options, options.Threads, progress.Part(0, 0.3));
        progress = progress.Part(0.3, 1);
        float[] angles = [.. options.Angles.Order()];
        int size = options.Size;
        uint[][] levels =
        [
            .. Enumerable
                .Range(0, int.Log2(size) + 1)
                .Select(level => new uint[(size >> level) * (size >> level) * angles.Length]),
        ];
        for (int layer = 0; layer < angles.Length; layer++)
        {
            progress.Report((double)layer / angles.Length);
            Image image = Probe.Render(source, size, Directions.FromDegrees(angles[layer], 0), options.Threads);
            foreach (uint[] level in levels)
            {
                for (int i = 0; i < image.Data.Length; i++)
                {
                    level[(layer * image.Data.Length) + i] = Rgb9e5.Pack(Rgb.From(image.Data[i]));
                }

                image = image.Halved();
            }
        }

        var texture = new PackedTexture(size, size, depth: 0, angles.Length, levels);
        return new ClassicSet(new(texture, angles, (int)options.MorphKind, options.Origin)).With(table);
    }
}
