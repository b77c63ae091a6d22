using static Lustra.Measured.MerlBrdf;

namespace Lustra.Measured;

/// <summary>
/// Fills the cells of a MERL table. They hold the material's own values, except near a peak that is narrower than a
/// cell. Linear interpolation would gain energy there, so each such node is scaled by the mean ratio of the true values
/// to the interpolated ones around it. This is one step of Richardson-Lucy deconvolution, which keeps the integral.
/// </summary>
internal static class MerlTabulator
{
    public static readonly Rgb NoData = new(-1);

    // How many cells from the mirror direction, and from the light, are checked for an unresolved peak.
    private const int NearMirror = 24,
        NearLight = 8,
        Steps = 8;

    // Values stay as they are if interpolation changes the energy along an axis by less than this share.
    private const float Tolerance = 0.01f;

    // Some nodes lie exactly on the horizon, and rounding must not lift them above it.
    private const float Horizon = 1e-6f;

    public static Rgb[] Tabulate(Brdf brdf, int threads, ProgressScope progress)
    {
        RgbWide[][] rows = Workers.Map(HalfCells * DifferenceCells, threads, row =>
        {
            progress.Token.ThrowIfCancellationRequested();
            return Row(brdf, row / DifferenceCells, row % DifferenceCells);
        });

        // The index along theta_h is the angle's square root, so a node's solid angle grows as the index cubed.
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
        var row = new RgbWide[PacketCount(AzimuthCells)];
        for (int packet = 0; packet < row.Length; packet++)
        {
            Wide azimuth = Counting(packet * Lanes);
            var (light, view) = DirectionsOf(half, difference, azimuth);
            Mask valid = (Min(light.Z, view.Z) > Horizon) & (azimuth < AzimuthCells) & brdf.HasData(light, view);
            row[packet] = RgbWide.Select(valid, brdf.Evaluate(light, view, default(SurfacePoint)), new(NoData));
        }

        return row;
    }

    // The correction factors for the first nodes of an axis, from sums over phi_d; empty if none is needed.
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

    // Sums each of three rows, over the azimuths at which all three have data.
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
