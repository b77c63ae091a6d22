namespace Lustra.SphereSets.Lobes.Fitting;

/// <summary>
/// Packs lobes into the solver's vector of unknowns. Each row of the <see cref="ViewAxis"/> has a block, in which a
/// lobe has its red, green and blue weights, its tilt, and a pair's side. After the blocks come the lobes' levels of
/// the <see cref="Prefilter"/>, which all rows share.
/// </summary>
internal sealed class LobeUnknowns
{
    public const int Channels = 3;

    private readonly int[] starts;

    public LobeUnknowns(Lobe[] lobes)
    {
        starts = new int[lobes.Length + 1];
        for (int i = 0; i < lobes.Length; i++)
        {
            starts[i + 1] = starts[i] + Channels + lobes[i].LookUps;
        }
    }

    public int Lobes => starts.Length - 1;

    public int Block => starts[^1];

    public int Count => Level(Lobes);

    /// <summary>How many numbers a lobe has in each block.</summary>
    public int Parts(int lobe) => starts[lobe + 1] - starts[lobe];

    public int At(int row, int lobe, int part) => (row * Block) + starts[lobe] + part;

    public int Level(int lobe) => (ViewAxis.Rows * Block) + lobe;

    public double[] Pack(Lobe[] lobes)
    {
        double[] point = new double[Count];
        foreach (var (i, lobe) in lobes.Index())
        {
            point[Level(i)] = Prefilter.Level(lobe.Roughness);
            foreach (var (row, (weight, tilt, side)) in lobe.Poses.Index())
            {
                ReadOnlySpan<double> numbers = [weight.R, weight.G, weight.B, tilt, side];
                numbers[..Parts(i)].CopyTo(point.AsSpan(At(row, i, 0)));
            }
        }

        return point;
    }

    public Lobe[] Unpack(double[] point)
    {
        var lobes = new Lobe[Lobes];
        for (int i = 0; i < lobes.Length; i++)
        {
            lobes[i] = new(
                Parts(i) == Channels + 2,
                Prefilter.Roughness((float)point[Level(i)]),
                new LobePose[ViewAxis.Rows]
            );
            for (int row = 0; row < ViewAxis.Rows; row++)
            {
                ReadOnlySpan<double> parts = point.AsSpan(At(row, i, 0));
                Rgb weight = new((float)parts[0], (float)parts[1], (float)parts[2]);
                lobes[i].Poses[row] = new(weight, (float)parts[3], lobes[i].IsPair ? (float)parts[4] : 0);
            }
        }

        return lobes;
    }
}
