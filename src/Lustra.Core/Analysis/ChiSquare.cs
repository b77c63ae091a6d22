using MathNet.Numerics;

namespace Lustra.Analysis;

/// <summary>
/// Pearson's chi-square test of a sampler against its pdf. A first set of samples shapes a quadtree over the
/// hemisphere, so that the bins and the quadrature follow a lobe however narrow; a second, independent set is then
/// counted.
/// </summary>
internal sealed class ChiSquare(Brdf brdf, Vector3 viewDirection)
{
    private const int Samples = 1 << 16,
        Bits = 22,
        MaxInLeaf = 6,
        PointsInLeaf = 32,
        SamplesInBin = 512;

    private readonly Vector3Wide view = new(viewDirection);
    private readonly List<Bin> bins = [new()];
    private int integralCount;

    /// <summary>
    /// The p-value: the probability that a correct sampler would stray as far from the pdf as this one does.
    /// </summary>
    public static double PValue(Brdf brdf, Vector3 view) => new ChiSquare(brdf, view).Run();

    // Interleaves the bits of the two angles, so that each cell of the quadtree is one range of keys.
    private static long Key(float x, float y)
    {
        long column = Math.Clamp((long)(x * (1 << Bits)), 0, (1 << Bits) - 1),
            row = Math.Clamp((long)(y * (1 << Bits)), 0, (1 << Bits) - 1),
            key = 0;
        for (int bit = 0; bit < Bits; bit++)
        {
            key |= (((column >> bit) & 1) << (2 * bit)) | (((row >> bit) & 1) << ((2 * bit) + 1));
        }

        return key;
    }

    private static int CountBelow(ReadOnlySpan<long> keys, long limit) =>
        keys.BinarySearch((2 * limit) - 1) is var index && index < 0 ? ~index : index;

    private double Run()
    {
        if (SampleKeys(seed: 0, out _) is not { } pilot || SampleKeys(seed: 4, out int mirrored) is not { } counted)
        {
            return 0;
        }

        Divide(pilot, counted, first: 0, Vector2.Zero, Bits);
        double mirrorShare = brdf.HasMirror ? brdf.MirrorProbability(view, default)[0] : 0,
            lostShare = 1 - mirrorShare - bins.Sum(bin => bin.Share);
        double variance = bins.Sum(bin => bin.Variance);
        bins.Add(new() { Count = mirrored, Share = mirrorShare });
        bins.Add(new() { Count = Samples - mirrored - counted.Length, Share = lostShare, Variance = variance });

        // Each bin's variance includes that of the quadrature, plus some slack for bins where almost no sample is
        // expected.
        const double Slack = 5;
        double statistic = bins.Sum(bin =>
            Math.Pow(bin.Count - (bin.Share * Samples), 2)
            / (Math.Max(bin.Share * Samples, Slack) + (bin.Variance * Samples * Samples))
        );
        return double.IsFinite(statistic)
            ? SpecialFunctions.GammaUpperRegularized((bins.Count - 1) / 2.0, statistic / 2)
            : 0;
    }

    // The sorted quadtree keys of the samples above the horizon; null if any sample is not a finite unit vector. Keys
    // are doubled, so that a binary search for an odd bound never hits one.
    private long[]? SampleKeys(int seed, out int mirrored)
    {
        var keys = new List<long>(Samples);
        mirrored = 0;
        for (int first = 0; first < Samples; first += Lanes)
        {
            WideInt index = WideInt.Indices + new WideInt(first);
            BrdfSampleWide sample = brdf.Sample(
                view,
                new(Sobol.Noise(Sobol.Branch(index, seed)), Sobol.Noise(Sobol.Branch(index, seed + 1))),
                default
            );
            if (Any(~(Abs(sample.Light.Length() - 1) < 1e-3f) | ~IsFinite(sample.Weight.Mean + sample.Pdf)))
            {
                return null;
            }

            mirrored += Vector.CountWhereAllBitsSet(sample.IsMirror);
            Wide x = sample.Light.Theta * (2 / Pi),
                y = (sample.Light.Phi * (0.5f / Pi)) + 0.5f;
            for (int lane = 0; lane < Lanes; lane++)
            {
                if (sample.IsMirror[lane] == 0 && sample.Light.Z[lane] > 0)
                {
                    keys.Add(2 * Key(x[lane], y[lane]));
                }
            }
        }

        keys.Sort();
        return [.. keys];
    }

    private void Divide(ReadOnlySpan<long> pilot, ReadOnlySpan<long> counted, long first, Vector2 corner, int level)
    {
        // The top levels are always split, so that density where the sampler never goes is integrated too.
        float side = MathF.ScaleB(1, level - Bits);
        if (level == 0 || (pilot.Length <= MaxInLeaf && level <= Bits - 4))
        {
            AddLeaf(corner, side, pilot.Length, counted.Length);
            return;
        }

        long quarter = 1L << (2 * (level - 1));
        for (int child = 0; child < 4; child++, first += quarter)
        {
            int pilotCount = CountBelow(pilot, first + quarter),
                count = CountBelow(counted, first + quarter);
            Divide(
                pilot[..pilotCount],
                counted[..count],
                first,
                corner + (new Vector2(child % 2, child / 2) * (side / 2)),
                level - 1
            );
            pilot = pilot[pilotCount..];
            counted = counted[count..];
        }
    }

    private void AddLeaf(Vector2 corner, float side, int pilotCount, int count)
    {
        double one = Integrate(corner, side),
            other = Integrate(corner, side);
        if (bins[^1].PilotCount >= SamplesInBin)
        {
            bins.Add(new());
        }

        Bin bin = bins[^1];
        (bin.PilotCount, bin.Count) = (bin.PilotCount + pilotCount, bin.Count + count);
        (bin.Share, bin.Variance) = (bin.Share + ((one + other) / 2), bin.Variance + (Math.Pow(one - other, 2) / 4));
    }

    private double Integrate(Vector2 corner, float side)
    {
        const int Points = PointsInLeaf / 2;
        Wide sum = default;
        integralCount++;
        for (int first = 0; first < Points; first += Lanes)
        {
            Vector2Wide point = Sobol.Points(first, integralCount);
            Vector3Wide light = Vector3Wide.FromAngles(
                (corner.X + (side * point.X)) * (Pi / 2),
                (corner.Y + (side * point.Y) - 0.5f) * (2 * Pi)
            );
            sum += brdf.Pdf(light, view, default(SurfacePoint)) * Sqrt(light.SinSquared);
        }

        return Vector.Sum(sum) * (Math.PI * Math.PI * side * side / Points);
    }

    private sealed class Bin
    {
        public int PilotCount { get; set; }

        public int Count { get; set; }

        /// <summary>The integral of the density.</summary>
        public double Share { get; set; }

        public double Variance { get; set; }
    }
}
