using Lustra.Runtime;
using Lustra.SphereSets.Lobes;

namespace Lustra.Rendering;

/// <summary>
/// A GGX-prefiltered cube map, as real-time engines use; see <see cref="Prefilter"/>. Each texel sums the whole sky,
/// with distant parts clustered as in the Barnes-Hut method, so a small sun leaves no sampling noise.
/// </summary>
internal sealed class PrefilteredEnvironment
{
    // The side of a tile of texels that share one list of clusters. A tile fills the widest SIMD vector.
    private const int Tile = 4;

    // The opening criterion: a cluster is split while it is wider than this fraction of the kernel's local scale.
    private const float Opening = 0.25f;

    // A mip pyramid of clusters. Each has its summed light, with its solid angle in W, and that light's centroid.
    private readonly List<(CubeMap Sums, CubeMap Centers)> clusters = [];

    public PrefilteredEnvironment(EnvironmentMap environment, int threads)
    {
        CubeMap sharpest = Resample(environment, threads);
        BuildClusters(sharpest);
        Levels = [sharpest, .. Enumerable.Range(1, Prefilter.Levels - 1).Select(level => Blur(level, threads))];
        clusters.Clear();
    }

    public CubeMap[] Levels { get; }

    public Rgb Radiance(Vector3 direction, float roughness)
    {
        var (level, blend) = Prefilter.Locate(roughness);
        return Rgb.From(Vector4.Lerp(Levels[level].Sample(direction), Levels[level + 1].Sample(direction), blend));
    }

    public PackedTexture Pack(float gain)
    {
        uint[][] levels = Array.ConvertAll(Levels, level =>
            Rgb9e5.PackAll(Array.ConvertAll(level.Texels, texel => texel * gain))
        );
        return new(Prefilter.Side, Prefilter.Side, depth: 0, layers: 0, levels, CubeMap.Faces);
    }

    private static CubeMap Resample(EnvironmentMap environment, int threads)
    {
        // Enough samples a texel that none of the image's pixels falls between them.
        int across = Math.Clamp(environment.Image.Width / (2 * Prefilter.Side), 2, 16);
        var cube = new CubeMap(Prefilter.Side);
        Workers.For(CubeMap.Faces * cube.Side, threads, row =>
        {
            var (face, y) = Math.DivRem(row, cube.Side);
            for (int x = 0; x < cube.Side; x += Lanes)
            {
                RgbWide sum = default;
                for (int i = 0; i < across * across; i++)
                {
                    Vector3Wide point = cube.PointAt(
                        face,
                        Counting(x + (((i % across) + 0.5f) / across)),
                        new(y + (((i / across) + 0.5f) / across))
                    );
                    sum += environment.Radiance(EnvironmentMap.ToPoint(point));
                }

                for (int lane = 0; lane < Lanes; lane++)
                {
                    cube[face, x + lane, y] = (sum[lane] / (across * across)).ToVector4(1);
                }
            }
        });
        return cube;
    }

    private void BuildClusters(CubeMap sharpest)
    {
        var (sums, centers) = (new CubeMap(sharpest.Side), new CubeMap(sharpest.Side));
        for (int first = 0; first < sums.Texels.Length; first += Lanes)
        {
            var (row, x) = Math.DivRem(first, sums.Side);
            Vector3Wide point = sums.PointAt(row / sums.Side, Counting(x + 0.5f), new((row % sums.Side) + 0.5f));
            Wide nearness = 1 / point.Length();
            point *= nearness;
            for (int lane = 0; lane < Lanes; lane++)
            {
                // W turns from 1 into the texel's solid angle. Its tiny weight in the centroid gives black clusters one
                // too.
                Vector4 sum = sums.Texels[first + lane] =
                    sharpest.Texels[first + lane] * (nearness[lane] * nearness[lane] * nearness[lane]);
                centers.Texels[first + lane] = point[lane].AsVector4() * Vector4.Dot(sum, new(1, 1, 1, 1e-9f));
            }
        }

        for (clusters.Add((sums, centers)); sums.Side > 1; clusters.Add((sums, centers)))
        {
            (sums, centers) = (Merged(sums), Merged(centers));
        }

        foreach (var (_, level) in clusters)
        {
            foreach (ref Vector4 center in level.Texels.AsSpan())
            {
                center = Vector4.Normalize(center);
            }
        }
    }

    private static CubeMap Merged(CubeMap fine)
    {
        var coarse = new CubeMap(fine.Side / 2);
        for (int i = 0; i < fine.Texels.Length; i++)
        {
            coarse.Texels[(i / fine.Side / 2 * coarse.Side) + (i % fine.Side / 2)] += fine.Texels[i];
        }

        return coarse;
    }

    private CubeMap Blur(int level, int threads)
    {
        var cube = new CubeMap(Prefilter.Side >> level);
        float alpha = Prefilter.Alpha(level);
        int tiles = cube.Side / Tile;
        Workers.For(
            CubeMap.Faces * tiles * tiles,
            threads,
            () => new List<(Vector4 Sum, Vector3 Center)>(),
            (tile, sources) =>
            {
                var (face, left, top) = (tile / tiles / tiles, tile % tiles * Tile, tile / tiles % tiles * Tile);
                Vector3 middle = cube.PointAt(face, new(left + (Tile / 2f)), new(top + (Tile / 2f))).Normalized()[0];
                sources.Clear();
                for (int root = 0; root < CubeMap.Faces; root++)
                {
                    Collect(
                        sources,
                        middle,
                        1.2f * Tile / cube.Side,
                        MathF.Min(2 * alpha, 0.5f),
                        clusters.Count - 1,
                        (root, 0, 0)
                    );
                }

                for (int first = 0; first < Tile * Tile; first += Lanes)
                {
                    Wide y = Vector.Floor(Counting(first) / Tile),
                        x = Counting(first) - (y * Tile),
                        total = default;
                    Vector3Wide axis = cube.PointAt(face, x + (left + 0.5f), y + (top + 0.5f)).Normalized();
                    RgbWide light = default;
                    foreach (var (sum, center) in sources)
                    {
                        Vector3Wide chord = axis - new Vector3Wide(center);
                        Wide weight = Prefilter.Kernel(chord.Dot(chord), alpha);
                        (light, total) = (light + (new RgbWide(Rgb.From(sum)) * weight), total + (weight * sum.W));
                    }

                    for (int lane = 0; lane < Lanes; lane++)
                    {
                        cube[face, left + (int)x[lane], top + (int)y[lane]] = (light[lane] / total[lane]).ToVector4(1);
                    }
                }
            }
        );
        return cube;
    }

    private void Collect(
        List<(Vector4, Vector3)> sources,
        Vector3 middle,
        float tileRadius,
        float kernelWidth,
        int depth,
        (int Face, int X, int Y) at
    )
    {
        var (sums, centers) = clusters[depth];
        Vector3 center = centers[at.Face, at.X, at.Y].AsVector3();
        float width = 2f / sums.Side,
            distance = Vector3.Distance(center, middle) - tileRadius;
        if (depth == 0 || width < Opening * MathF.Max(distance - width, kernelWidth))
        {
            sources.Add((sums[at.Face, at.X, at.Y], center));
            return;
        }

        for (int child = 0; child < 4; child++)
        {
            Collect(
                sources,
                middle,
                tileRadius,
                kernelWidth,
                depth - 1,
                (at.Face, (2 * at.X) + (child & 1), (2 * at.Y) + (child >> 1))
            );
        }
    }
}
