using Lustra.Reflectance;
using static Lustra.Measured.MerlBrdf;

namespace Lustra.Measured;

/// <summary>
/// The cells of a MERL table. They are the material's own values, except about a peak that is too narrow for them.
/// There a straight line between two values holds too much light, so each is scaled by the mean ratio of the material
/// to those lines about it. That is one step of Richardson and Lucy, which keeps the integral exactly.
/// </summary>
internal static class MerlTabulator
{
    public static readonly Rgb NoData = new(-1);

    // A peak that the cells do not resolve lies within this many of the mirror direction, or of the light.
    private const int NearMirror = 24,
        NearLight = 8,
        Steps = 8;

    // As a share of the light along one axis. An error below it leaves the values as they are.
    private const float Tolerance = 0.01f;

    // Some nodes lie exactly on the horizon, and rounding must not lift them above it.
    private const float Horizon = 1e-6f;

    private static int Packets => PacketCount(AzimuthCells);

    public static Rgb[] Tabulate(Brdf brdf, int threads, ProgressScope progress)
    {
        RgbWide[][] rows = Workers.Map(HalfCells * DifferenceCells, threads, row =>
        {
            progress.Token.ThrowIfCancellationRequested();
            return Row(brdf, row / DifferenceCells, row % DifferenceCells);
        });

        // Along theta_h, whose index is its root, a node stands for a solid angle that grows as the index cubed.
        Rgb[][] alongHalf = Workers.Map(DifferenceCells, threads, difference =>
                Scales(NearMirror, half => Row(brdf, half, difference), power: 3)
            ),
            alongDifference = Workers.Map(HalfCells, threads, half =>
                Scales(NearLight, difference => Row(brdf, half, difference), power: 1)
            );
        var cells = new Rgb[rows.Length * AzimuthCells];
        Workers.For(rows.Length, threads, row =>
        {
            var (half, difference) = Math.DivRem(row, DifferenceCells);
            Rgb scale =
                (half < alongHalf[difference].Length ? alongHalf[difference][half] : new(1))
                * (difference < alongDifference[half].Length ? alongDifference[half][difference] : new(1));
            for (int azimuth = 0; azimuth < AzimuthCells; azimuth++)
            {
                Rgb value = rows[row][azimuth / Lanes][azimuth % Lanes];
                cells[(row * AzimuthCells) + azimuth] = value == NoData ? value : value * scale;
            }
        });
        return cells;
    }

    // The values at every phi_d.
    private static RgbWide[] Row(Brdf brdf, float half, float difference)
    {
        var row = new RgbWide[Packets];
        for (int packet = 0; packet < row.Length; packet++)
        {
            Wide azimuth = Counting(packet * Lanes);
            var (light, view) = DirectionsOf(half, difference, azimuth);
            Mask valid = (Min(light.Z, view.Z) > Horizon) & (azimuth < AzimuthCells) & brdf.HasData(light, view);
            row[packet] = RgbWide.Select(valid, brdf.Evaluate(light, view, default(SurfacePoint)), new(NoData));
        }

        return row;
    }

    // For the first nodes of an axis, from the sums over phi_d; none if they need no scaling.
    private static Rgb[] Scales(int count, Func<float, RgbWide[]> rowAt, int power)
    {
        var (wanted, given) = (new Rgb[count + 1], new Rgb[count + 1]);
        RgbWide[] near = rowAt(0);
        for (int node = 0; node < count; node++)
        {
            RgbWide[] far = rowAt(node + 1);
            for (int step = 0; step < Steps; step++)
            {
                float t = (step + 0.5f) / Steps,
                    area = MathF.Pow(node + t, power);
                var (start, between, end) = Sums(near, rowAt(node + t), far);
                Rgb ratio = between * Rgb.Lerp(start, end, t).Map(line => 1 / MathF.Max(line, Tiny)),
                    fromStart = start * ((1 - t) * area),
                    fromEnd = end * (t * area);
                given[node] += fromStart;
                given[node + 1] += fromEnd;
                wanted[node] += fromStart * ratio;
                wanted[node + 1] += fromEnd * ratio;
            }

            near = far;
        }

        static Rgb Total(Rgb[] masses) => masses.Aggregate((a, b) => a + b);
        Rgb Scale(int node) => (wanted[node] + new Rgb(Tiny)) * given[node].Map(mass => 1 / (mass + Tiny));

        return (Total(wanted) - Total(given)).Map(MathF.Abs).Max > Tolerance * Total(wanted).Max
            ? [.. Enumerable.Range(0, count).Select(Scale)]
            : [];
    }

    // Over the azimuths at which all three have data.
    private static (Rgb Start, Rgb Between, Rgb End) Sums(RgbWide[] start, RgbWide[] between, RgbWide[] end)
    {
        (RgbWide Start, RgbWide Between, RgbWide End) sums = default;
        for (int i = 0; i < start.Length; i++)
        {
            Mask valid = Min(start[i].R, Min(between[i].R, end[i].R)) > NoData.R;
            sums.Start += start[i].Where(valid);
            sums.Between += between[i].Where(valid);
            sums.End += end[i].Where(valid);
        }

        return (sums.Start.Sum(), sums.Between.Sum(), sums.End.Sum());
    }
}
