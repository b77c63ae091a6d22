using Lustra.Imaging;
using Lustra.Reflectance;
using Lustra.Runtime;
using Lustra.Runtime.Classic;

namespace Lustra.SphereSets.Classic;

/// <summary>Renders the probe at each angle between light and view, and makes the mipmaps.</summary>
internal static class ClassicBaker
{
    public static ClassicSet Bake(Brdf source, BakeOptions options, ProgressScope progress)
    {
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
        return new(new StoredClassicSet(texture, angles, (int)options.Morph, options.Origin));
    }
}
