using Lustra.Training;
using Round = (int Starts, int Samples, int Iterations);

namespace Lustra.Fitting;

/// <summary>
/// Multi-start optimisation with successive halving: many starts take a few steps on few samples, and the best go on
/// with more.
/// </summary>
/// <param name="draw">Draws about as many samples as it is asked for.</param>
/// <param name="options">For the loss, the seed and the threads.</param>
/// <param name="rounds">One of the three plans here; by default <see cref="Thorough"/>.</param>
internal sealed class MultiStart(Func<int, TrainingPacket[]> draw, FitOptions options, Round[]? rounds = null)
{
    public static readonly Round[] Thorough = [(32, 1024, 12), (6, 4096, 40), (2, 24_000, 40)];

    /// <summary>With a quarter of the starts.</summary>
    public static readonly Round[] Quick = [(8, 1024, 12), (2, 4096, 40), (1, 24_000, 40)];

    /// <summary>For an engine's material, whose few smooth lobes need few samples.</summary>
    public static readonly Round[] Light = [(16, 512, 10), (4, 2048, 20), (2, 6000, 15)];

    private readonly Round[] rounds = rounds ?? Thorough;
    private readonly FitSamples[] samples = Array.ConvertAll(rounds ?? Thorough, round => new FitSamples(
        draw(round.Samples),
        options.Loss
    ));

    /// <summary>The samples of the last round.</summary>
    public FitSamples Samples => samples[^1];

    /// <summary>
    /// The best point found. <paramref name="known"/> is the fit of a simpler model that this one extends; three starts
    /// in four take their first values from it.
    /// </summary>
    public Candidate Search(
        ModelSpace space,
        double[] known,
        ProgressScope progress = default,
        EnergyPenalty? energy = null
    )
    {
        var random = new Random(options.Seed);
        Candidate[] ranked =
        [
            .. Enumerable
                .Range(0, rounds[0].Starts)
                .Select(i => new Candidate(Start(space, random, i % 4 == 3 ? [] : known, isDefault: i == 0), default)),
        ];
        for (int round = 0; round < rounds.Length; round++)
        {
            progress.Report((double)round / rounds.Length);
            Candidate[] survivors = ranked[..rounds[round].Starts];
            Workers.For(
                survivors.Length,
                options.Threads,
                () => new ModelProblem(space, samples[round], energy),
                (i, problem) => survivors[i] = problem.Run(survivors[i].Point, rounds[round].Iterations)
            );
            ranked = space.Unknowns.All(unknown => unknown.Count == 3)
                ? RankByChannel(survivors)
                : [.. survivors.OrderBy(candidate => candidate.Loss)];
        }

        progress.Report(1);
        return ranked[0];
    }

    // Where every parameter is a colour, the channels are independent, and the best of each can be combined.
    private static Candidate[] RankByChannel(Candidate[] survivors)
    {
        Candidate[] Ranked(int channel) => [.. survivors.OrderBy(candidate => candidate.Losses[channel])];
        return
        [
            .. Ranked(0)
                .Zip(Ranked(1), Ranked(2))
                .Select(rank => new Candidate(
                    [
                        .. rank.First.Point.Select((red, i) =>
                            i % 3 == 0 ? red : (i % 3 == 1 ? rank.Second : rank.Third).Point[i]
                        ),
                    ],
                    new(rank.First.Losses.R, rank.Second.Losses.G, rank.Third.Losses.B)
                )),
        ];
    }

    // A shape starts at random around its default. A reflectance converges from any start, so it starts low.
    private static double[] Start(ModelSpace space, Random random, double[] known, bool isDefault)
    {
        double[] point = new double[space.Size];
        foreach (FreeParameter unknown in space.Unknowns)
        {
            bool startsLow = unknown.IsReflectance;
            double stride = unknown.Scale.Stride,
                reach = unknown.Parameter is ColorParameter { Min: < 0 }
                    ? 0
                    : (unknown.Parameter.IsLogarithmic ? 5 : 1) * stride;
            double center = unknown.Scale.ToUnit(startsLow ? Math.Max(unknown.Default(1), 0.1) : unknown.Default(1));
            var (low, high) = startsLow ? (center - (3 * stride), center) : (center - reach, center + reach);
            double value = isDefault ? center : double.Lerp(Math.Max(low, 0), Math.Min(high, 1), random.NextDouble());
            Array.Fill(point, value, unknown.First, unknown.Count);
        }

        known.CopyTo(point, 0);
        return point;
    }
}
