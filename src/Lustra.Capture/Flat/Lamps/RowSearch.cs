using MathNet.Numerics.LinearAlgebra;

namespace Lustra.Capture.Flat.Lamps;

/// <summary>
/// Searches for the rows that explain the photographs. <see cref="ShadingModel"/> gives the lights up to a turn or a
/// mirror image of them all, and the curl of the slopes cuts that to a half turn, since normals belong to a surface
/// (Belhumeur, Kriegman and Yuille 1999). Only the set of stated directions, or a likelier mistake, settles the rest.
/// </summary>
internal sealed class RowSearch
{
    // What it costs, in the model's unit, to assume that the whole list is in another usual order.
    private const double Mistake = 1.2;

    // The curl that noise and shadows leave on a surface, and that from which slopes are no surface at all.
    private const double CurlFloor = 0.04,
        CurlCeiling = 0.45;

    private const int Turns = 24,
        Finalists = 16;

    // For each of the axes, the logarithm of the factor by which they must lessen the curl.
    private static readonly double[] AxesCosts = [0, 0.45, 0.55, 0.8];

    private readonly LampEvidence evidence;
    private readonly Vector3[] lights;
    private readonly ShadingModel[] models;
    private readonly (int[] Rows, double Cost)[] usual;
    private readonly double statedUnevenness;
    private readonly int threads;

    /// <param name="evidence">Of the photographs.</param>
    /// <param name="lights">The file's rows.</param>
    /// <param name="orders">The rows of the photographs in the usual orders, and whether the file states each.</param>
    /// <param name="threads">How many threads to use.</param>
    public RowSearch(LampEvidence evidence, Vector3[] lights, (int[] Rows, bool IsStated)[] orders, int threads)
    {
        (this.evidence, this.lights, this.threads) = (evidence, lights, threads);
        models = ShadingModel.Family(lights, threads);
        usual = Array.ConvertAll(orders, order => (order.Rows, order.IsStated ? 0 : Mistake));
        statedUnevenness = orders.Where(one => one.IsStated).Min(one => UnevennessOf(one.Rows));
    }

    private double[][] Products => evidence.Products;

    // The same for one photograph out of its place. It exceeds what the errors of real domes' directions gain.
    private double Moved => 0.7 + (0.02 * evidence.Count);

    // The same for any order at all.
    private double Shuffle => 2 + (0.3 * evidence.Count) + (0.5 * Math.Log(1 + lights.Length - evidence.Count));

    /// <summary>The likeliest readings and their nearest rivals.</summary>
    public LampReading[] Run(bool mayBeShuffled)
    {
        const double Any = 1e-3;
        IEnumerable<int[]> Descended(ShadingModel model, int[][] starts, double leastGain) =>
            Workers.Map(starts.Length, threads, i => model.Descend(Products, starts[i], leastGain));

        IEnumerable<int[]> Swaps(ShadingModel model, int[] rows) =>
            model.Swaps(Products, rows, (a, b) => !LampReading.AreAlike(lights[a], lights[b])).Take(4);

        int[][] likely = Best(models[0], usual.Select(order => order.Rows), 4);
        int[][] near = [.. likely, .. Descended(models[0], likely, Moved), .. Swaps(models[0], likely[0])];
        if (!mayBeShuffled)
        {
            return ReadAll([.. near, .. Descended(ModelFor(likely[0]), likely, 2 * Moved)]);
        }

        int[][] found = Best(models[0], [.. likely, .. Descended(models[0], FromEigenvectors(), Any)], 4);

        // A set of lamps is often nearly symmetric, so the turns of the best order are its rivals, or better yet.
        ShadingModel model = ModelFor(found[0]);
        for (int round = 0; round < 2; round++)
        {
            Vector2[] places = Array.ConvertAll(found[0], row => LampEvidence.PlaceOf(lights[row]));
            found = Best(model, [.. found, .. Descended(model, [.. Turned(places, Turns)], Any)], Finalists);
            model = ModelFor(found[0]);
        }

        return ReadAll([.. near, .. Descended(model, likely, 2 * Moved), .. found, .. Swaps(model, found[0])]);
    }

    /// <summary>The readings with these rows, one for each way that the axes may lie.</summary>
    public LampReading[] Read(int[] rows) => Read(rows, models);

    public ShadingModel ModelFor(int[] rows) => models.MinBy(model => model.Cost(Products, rows))!;

    // The points about their mean, with a mean square of 1.
    private static Vector2[] Standardized(Vector2[] points)
    {
        Vector2 mean = points.Aggregate(Vector2.Add) / points.Length;
        float size = MathF.Sqrt(points.Average(point => Vector2.DistanceSquared(point, mean))) + Tiny;
        return Array.ConvertAll(points, point => (point - mean) / size);
    }

    private Vector3[] LightsOf(int[] rows) => Array.ConvertAll(rows, row => lights[row]);

    private double UnevennessOf(int[] rows) => LampEvidence.Unevenness(LightsOf(rows), evidence.Levels);

    private LampReading[] Read(int[] rows, ShadingModel[] among)
    {
        // Lamps may be uneven, so brightness says more against a new order than for it.
        Slopes slopes = evidence.SlopesUnder(LightsOf(rows));
        double uneven = UnevennessOf(rows) - statedUnevenness,
            assumed = Assumed(rows, slopes.IsGrooved ? 3 * Moved : Moved),
            shuffle = slopes.IsGrooved ? 2 * Shuffle : Shuffle,
            cost =
                among.Min(model => model.Cost(Products, rows))
                + Math.Min(assumed, shuffle)
                + (rows.Length * uneven * (uneven > 0 ? 0.6 : 0.2));

        // Few lamps give poor slopes, whose curl may be low by chance.
        double Curl(int axes) =>
            (3 + (0.1 * rows.Length))
            * (
                Math.Log(Math.Clamp(slopes.Curls[axes], 0, CurlCeiling) + CurlFloor)
                + (AxesCosts[axes] * (1 + (2 / Math.Pow(rows.Length - 2, 2))))
            );

        return
        [
            .. from axes in Enum.GetValues<LampAxes>()
            select new LampReading(rows, axes, cost + Curl((int)axes), slopes, IsShuffled: assumed > 0.7 * shuffle),
        ];
    }

    private LampReading[] ReadAll(int[][] orders) =>
        [.. Workers.Map(orders.Length, threads, i => Read(orders[i])).SelectMany(four => four)];

    // The cost of the mistakes that would have led to these rows: a few rows moved from a usual order.
    private double Assumed(int[] rows, double moved)
    {
        // A spare row that is taken counts twice, as a swap would.
        bool[] isTaken = new bool[lights.Length];
        Array.ForEach(rows, row => isTaken[row] = true);
        double Of(int[] other) => moved * other.Select((row, i) => row == rows[i] ? 0 : isTaken[row] ? 1 : 2).Sum();

        return usual.Min(order => order.Cost + Of(order.Rows));
    }

    private int[][] Best(ShadingModel model, IEnumerable<int[]> orders, int count)
    {
        int[][] distinct = [.. orders.DistinctBy(rows => string.Join(',', rows))];
        double[] costs = Workers.Map(distinct.Length, threads, i => Read(distinct[i], [model]).Min(one => one.Cost));
        return [.. distinct.Index().OrderBy(one => costs[one.Index]).Take(count).Select(one => one.Item)];
    }

    // Two of the leading eigenvectors are the lamps' places, up to a linear map (Hayakawa 1994).
    private int[][] FromEigenvectors()
    {
        var vectors = Matrix<double>.Build.DenseOfRowArrays(Products).Evd(Symmetricity.Symmetric).EigenVectors;
        float At(int photo, int rank) => (float)vectors[photo, evidence.Count - rank];

        int[][] Of(int x, int y) =>
            Turned([.. Products.Select((_, i) => new Vector2(At(i, x), At(i, y)))], Turns / 3);

        return [.. Of(1, 2), .. Of(1, 3), .. Of(2, 3)];
    }

    // For each turn of the places and of their mirror image, the nearest rows, taken greedily.
    private int[][] Turned(Vector2[] places, int turns)
    {
        Vector2[] stated = Standardized(Array.ConvertAll(lights, LampEvidence.PlaceOf)),
            own = Standardized(places);
        int[] Nearest(int way)
        {
            Matrix3x2 map = Matrix3x2.CreateScale(1, way < turns ? 1 : -1)
                * Matrix3x2.CreateRotation(2 * Pi * way / turns);
            int[] pairs = [.. Enumerable.Range(0, own.Length * stated.Length)],
                rows = [.. own.Select(_ => -1)];
            float[] distances = Array.ConvertAll(pairs, pair =>
                Vector2.DistanceSquared(Vector2.Transform(own[pair / stated.Length], map), stated[pair % stated.Length])
            );
            Array.Sort(distances, pairs);
            bool[] isTaken = new bool[stated.Length];
            foreach (var (photo, row) in pairs.Select(pair => Math.DivRem(pair, stated.Length)))
            {
                if (rows[photo] < 0 && !isTaken[row])
                {
                    (rows[photo], isTaken[row]) = (row, true);
                }
            }

            return rows;
        }

        return Workers.Map(2 * turns, threads, Nearest);
    }
}
