using static Lustra.Numerics.WideMath;
using Wide = System.Numerics.Vector<float>;

namespace Lustra.Tests.Support;

/// <summary>
/// The true blur of a material on the probe under one light, by brute force: a million normals that cover the ball
/// evenly, each weighted by Beckmann's distribution about the pixel's normal and by the area that it shows the viewer.
/// </summary>
internal sealed class BlurredProbe
{
    private const int FinestSide = 1024;

    // In deviations: how far the sum reaches, and how large a patch of normals may count as one point.
    private const float Reach = 4.5f,
        LargestPatch = 0.4f;

    private static readonly float Radius = MathF.Sqrt(2);

    // Each has half the side of the one before.
    private readonly List<Patches> grids;

    public BlurredProbe(Brdf source, Vector3 light)
    {
        var finest = new Patches(FinestSide);
        float step = 2 * Radius / FinestSide;
        for (int row = 0; row < FinestSide; row++)
        {
            for (int column = 0; column < FinestSide; column += Lanes)
            {
                // Lambert's equal-area map of the hemisphere.
                Wide x = (Counting(column + 0.5f) * step) - Radius,
                    y = new(((row + 0.5f) * step) - Radius),
                    square = (x * x) + (y * y),
                    scale = SafeSqrt(1 - (square * 0.25f));
                Vector3Wide normal = new(x * scale, y * scale, 1 - (square * 0.5f));
                if (Any(normal.Z > 0))
                {
                    RgbWide seen = Probe.Shade(source, Probe.FrameAt(normal), light) * (normal.Z * (step * step));
                    finest.Set(column, row, normal, seen.Where(normal.Z > 0));
                }
            }
        }

        grids = [finest];
        while (grids[^1].Side > 32)
        {
            grids.Add(grids[^1].Halved());
        }
    }

    /// <summary><c>pi f cos</c> at a normal, once each slope about it has this standard deviation.</summary>
    public Rgb At(Vector3 normal, float slope)
    {
        Patches grid = grids.FindLast(each => 2 * Radius / each.Side <= LargestPatch * slope) ?? grids[0];
        float toMap = MathF.Sqrt(2 / (1 + normal.Z)),
            reach = MathF.Atan(Reach * slope) * MathF.Min(toMap + slope, Radius);
        int Index(float place) => Math.Clamp((int)((place + Radius) / (2 * Radius) * grid.Side), 0, grid.Side - 1);

        RgbWide sum = default;
        var (left, right) = (Index((normal.X * toMap) - reach), Index((normal.X * toMap) + reach));
        for (int row = Index((normal.Y * toMap) - reach), last = Index((normal.Y * toMap) + reach); row <= last; row++)
        {
            for (int packet = left / Lanes; packet <= right / Lanes; packet++)
            {
                int at = (row * grid.Side / Lanes) + packet;
                Vector3Wide chord = grid.Normals[at] - new Vector3Wide(normal);
                Wide square = chord.Dot(chord),
                    secantSquared = 1 / Square(Max(1 - (square * 0.5f), 0.01f)),
                    tanSquared = square * (1 - (square * 0.25f)) * secantSquared;
                sum += grid.Light[at] * (Exp(Max(tanSquared / (-2 * slope * slope), -40)) * Square(secantSquared));
            }
        }

        // The area that all those normals show the viewer, in closed form.
        float deviation = slope * MathF.Sqrt(MathF.Max(1 - (normal.Z * normal.Z), 1e-12f)),
            t = MathF.Min(normal.Z / deviation, 10),
            area =
                (normal.Z * 0.5f * (1 + Erf(new(t / Radius))[0]))
                + (deviation * MathF.Exp(-0.5f * t * t) / MathF.Sqrt(2 * MathF.PI));
        return sum.Sum() / (2 * MathF.PI * slope * slope * area);
    }

    /// <summary>A square of patches: the light that each sends, and the normal at the middle of that light.</summary>
    private sealed class Patches(int side)
    {
        public int Side => side;

        public Vector3Wide[] Normals { get; } = new Vector3Wide[side * side / Lanes];

        public RgbWide[] Light { get; } = new RgbWide[side * side / Lanes];

        public void Set(int column, int row, in Vector3Wide normals, in RgbWide light) =>
            (Normals[((row * side) + column) / Lanes], Light[((row * side) + column) / Lanes]) = (normals, light);

        public Patches Halved()
        {
            var half = new Patches(side / 2);
            for (int i = 0; i < side * side / 4; i++)
            {
                Rgb sum = default;
                Vector3 middle = default;
                for (int corner = 0; corner < 4; corner++)
                {
                    int at = ((((2 * (i / half.Side)) + (corner / 2)) * side) + (2 * (i % half.Side))) + (corner % 2);
                    Rgb light = Light[at / Lanes][at % Lanes];
                    sum += light;
                    middle += Normals[at / Lanes][at % Lanes] * ((1e12f * (light.R + light.G + light.B)) + 1e-6f);
                }

                half.Light[i / Lanes][i % Lanes] = sum;
                half.Normals[i / Lanes][i % Lanes] = middle == default ? default : Vector3.Normalize(middle);
            }

            return half;
        }
    }
}
