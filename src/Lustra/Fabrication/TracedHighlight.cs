using Lustra.Geometry;
using Lustra.Materials;
using Lustra.Rendering;

namespace Lustra.Fabrication;

/// <summary>
/// The highlight of a mesh as a mirror, by path tracing. The mesh is seen head-on under an environment whose colour
/// encodes direction, so each pixel gives the direction of its reflected ray.
/// </summary>
internal sealed class TracedHighlight
{
    private const int Rays = 701;

    public TracedHighlight(Mesh mesh, Painting painting, int threads)
    {
        Image seen = Renderer.Render(
            Material.FromJson(new() { ["model"] = "mirror" }),
            new()
            {
                Mesh = mesh,
                Environment = EnvironmentMap.FromImage(
                    BuiltInEnvironments.Paint(d => new RgbWide(d.X + 1, d.Y + 1, d.Z + 1))
                ),
                Width = Rays,
                Height = Rays,
                FieldOfView = 0,
                Samples = 1,
                Bounces = 1,
                Sampling = "brdf",
                IsTransparent = true,
                Threads = threads,
            }
        );
        Vector2[] places =
        [
            .. from pixel in seen.Data
            let direction = pixel.AsVector3() - Vector3.One
            where pixel.W > 0 && direction.Z > 0
            select painting.PlaceOf(Vector3.Normalize(direction + Vector3.UnitZ)),
        ];
        Light = UnderLamp(Painting.Splat(places), painting.LampRadius);
        double correlation = MathNet.Numerics.Statistics.Correlation.Pearson(
            Light.Values.Select(value => (double)value),
            UnderLamp(painting.Light, painting.LampRadius).Values.Select(value => (double)value)
        );
        Correlation = double.IsFinite(correlation) ? correlation : 0;
    }

    /// <summary>The highlight, blurred by the lamp's disc, in the painting's pixels.</summary>
    public Raster Light { get; }

    public double Correlation { get; }

    // Convolves with a disc, using prefix sums along each row.
    private static Raster UnderLamp(Raster light, float radius)
    {
        const int Side = Painting.Side;
        double[,] sums = new double[Side, Side + 1];
        for (int i = 0; i < light.Values.Length; i++)
        {
            sums[i / Side, (i % Side) + 1] = sums[i / Side, i % Side] + light.Values[i];
        }

        return Raster.Of(Side, Side, i =>
        {
            var (y, x) = Math.DivRem(i, Side);
            double sum = 0;
            for (int row = Math.Max(y - (int)radius, 0); row <= Math.Min(y + (int)radius, Side - 1); row++)
            {
                int reach = (int)MathF.Sqrt((radius * radius) - ((row - y) * (row - y)));
                sum += sums[row, Math.Min(x + reach + 1, Side)] - sums[row, Math.Max(x - reach, 0)];
            }

            return (float)sum;
        });
    }
}
