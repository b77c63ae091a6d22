namespace Lustra.Capture.Flat.Lamps;

/// <summary>
/// A Gaussian process for one pixel's shading as a function of the lamp's direction (Rasmussen and Williams 2006). Its
/// kernel K is linear in the lamp's place, as for matte relief, plus smooth terms for gloss and shadows, and noise.
/// With C the photographs' Gram matrix and K taken at their rows, minus twice the log likelihood of a pixel is
/// <c>(n - 1) log trace(K^-1 C) + log det K</c> at the best scale. Turning or mirroring all lamps leaves it the same.
/// </summary>
internal sealed class ShadingModel
{
    private readonly double[][] kernel,
        precision;

    private readonly double logDeterminant;

    private ShadingModel(Vector3[] lights, Kind kind)
    {
        // Matern's kernel of order 3/2.
        static double Smooth(double apart) => (1 + apart) * Math.Exp(-apart);

        double Covariance(int i, int j)
        {
            // Low lamps give matte relief its contrast, and high lamps gloss. The constant frees the pixel's mean.
            var (a, b) = (lights[i], lights[j]);
            double Matte(float z) => (0.7 + kind.Softness) / (Math.Max(z, 0) + kind.Softness);
            double linear = Vector2.Dot(a.AsVector2(), b.AsVector2()),
                near = Smooth(2.9 * Vector3.Distance(a, b)),
                level = Smooth(5 * Math.Abs(a.Z - b.Z)),
                alone = i == j ? 1 : 0;
            return 1e3
                + (Matte(a.Z) * Matte(b.Z) * (linear + (kind.Smooth * near) + (kind.Noise * alone)))
                + (kind.Gloss * Math.Exp(4 * (a.Z + b.Z - 1.8)) * ((2 * linear) + near + (0.05 * alone)))
                + (((0.1 * kind.Smooth) + (kind.Level * Math.Exp(2 * (a.Z + b.Z - 1.8)))) * level);
        }

        int[] rows = [.. Enumerable.Range(0, lights.Length)];
        kernel = Array.ConvertAll(rows, i => Array.ConvertAll(rows, j => Covariance(i, j)));
        int[] starts = SkylineSystem.Outline(rows.Length, _ => 0);
        double[] factor = [.. kernel.SelectMany((row, i) => row[..(i + 1)])];
        Cholesky<double, Doubles>.Factor(factor, starts, least: 1e-6);
        logDeterminant = -2 * starts.Skip(1).Sum(end => Math.Log(factor[end - 1]));
        precision = Array.ConvertAll(rows, i =>
        {
            double[] column = new double[rows.Length];
            column[i] = 1;
            Cholesky<double, Doubles>.Solve(factor, starts, column);
            return column;
        });
    }

    /// <summary>Models from clean matte relief to rough metal and level gloss. The first suits most samples.</summary>
    public static ShadingModel[] Family(Vector3[] lights, int threads)
    {
        Kind[] kinds =
        [
            .. from softness in (double[])[0.5, 0.1, 3]
            from kind in (Kind[])
                [
                    new(Smooth: 1, Noise: 0.1, Gloss: 0.1, Level: 0.3),
                    new(Smooth: 0.02, Noise: 0.02, Gloss: 0, Level: 0),
                    new(Smooth: 0.2, Noise: 0.03, Gloss: 0, Level: 0),
                    new(Smooth: 1, Noise: 0.5, Gloss: 0, Level: 0),
                    new(Smooth: 10, Noise: 0.5, Gloss: 0, Level: 0),
                    new(Smooth: 0.1, Noise: 0.05, Gloss: 1, Level: 3),
                    new(Smooth: 1, Noise: 0.5, Gloss: 10, Level: 30),
                    new(Smooth: 0.3, Noise: 0.5, Gloss: 1, Level: 200),
                    new(Smooth: 1, Noise: 3, Gloss: 100, Level: 300),
                ]
            select kind with { Softness = softness },
        ];
        return Workers.Map(kinds.Length, threads, i => new ShadingModel(lights, kinds[i]));
    }

    /// <summary>The objective when each photograph has the light of this row.</summary>
    public double Cost(double[][] products, int[] rows)
    {
        var (inverse, logDet) = PrecisionAt(rows);
        return ((rows.Length - 1) * Math.Log(Trace(inverse, products))) + logDet;
    }

    /// <summary>For each photograph, the power of what the others do not predict of it.</summary>
    public double[] Residuals(double[][] products, int[] rows) =>
        [.. PrecisionAt(rows).Inverse.Select((row, i) => Dot(row, Times(products, row)) / (row[i] * row[i]))];

    /// <summary>
    /// Swaps photographs, and moves them to spare rows, while that lowers the cost by more than the least gain. The
    /// photographs before <paramref name="first"/> stay.
    /// </summary>
    public int[] Descend(double[][] products, int[] start, double leastGain, int first = 0)
    {
        int[] rows = [.. start];
        do
        {
            double[][] inverse = PrecisionAt(rows).Inverse;
            while (SwapAll(products, inverse, rows, leastGain, first)) { }

            if (BestMove(products, inverse, rows, first) is not (var photo, var row, var gain) || gain < leastGain)
            {
                return rows;
            }

            rows[photo] = row;
        } while (true);
    }

    /// <summary>The orders that swap two rows of a pair that passes the test, the cheapest first.</summary>
    public IEnumerable<int[]> Swaps(double[][] products, int[] rows, Func<int, int, bool> isWanted)
    {
        double[][] inverse = PrecisionAt(rows).Inverse;
        double[] own = [.. products.Zip(inverse, Dot)];
        return
            from i in Enumerable.Range(0, rows.Length)
            from j in Enumerable.Range(0, i)
            where isWanted(rows[i], rows[j])
            orderby Change(products, inverse, own, i, j)
            select rows.Select((_, k) => rows[k == i ? j : k == j ? i : k]).ToArray();
    }

    private static double Dot(double[] a, double[] b) => Doubles.Dot(a, b);

    private static double[] Times(double[][] matrix, double[] vector) =>
        Array.ConvertAll(matrix, row => Dot(row, vector));

    private static double Trace(double[][] a, double[][] b) => Math.Max(a.Zip(b, Dot).Sum(), 1e-30);

    // What swapping two photographs adds to the trace, whose terms by photograph are `own`.
    private static double Change(double[][] c, double[][] w, double[] own, int i, int j) =>
        (2 * (Dot(c[i], w[j]) + Dot(c[j], w[i]) - own[i] - own[j]))
        + ((c[i][i] + c[j][j] - (2 * c[i][j])) * (w[i][i] + w[j][j] - (2 * w[i][j])));

    // Gives each photograph in turn its best swap. Returns whether any was made.
    private static bool SwapAll(double[][] c, double[][] w, int[] rows, double leastGain, int first)
    {
        bool hasSwapped = false;
        double trace = Trace(w, c),
            share = Math.Exp(-leastGain / (rows.Length - 1)) - 1;
        double[] own = [.. c.Zip(w, Dot)];
        for (int i = first; i < rows.Length; i++)
        {
            var (best, least) = (i, share * trace);
            for (int j = first; j < rows.Length; j++)
            {
                double change = Change(c, w, own, i, j);
                (best, least) = change < least ? (j, change) : (best, least);
            }

            if (best != i && trace + least > 0)
            {
                (rows[i], rows[best], w[i], w[best]) = (rows[best], rows[i], w[best], w[i]);
                for (int k = 0; k < rows.Length; k++)
                {
                    (w[k][i], w[k][best]) = (w[k][best], w[k][i]);
                    own[k] = Dot(c[k], w[k]);
                }

                (trace, hasSwapped) = (trace + least, true);
            }
        }

        return hasSwapped;
    }

    // A photograph adds to the trace the power of its residual from the others' prediction, over its variance, and to
    // the determinant that variance. So a move to a spare row changes only those two terms.
    private (int Photo, int Row, double Gain)? BestMove(double[][] c, double[][] w, int[] rows, int first)
    {
        if (rows.Length == kernel.Length)
        {
            return null;
        }

        (int, int, double Gain)? best = null;
        double trace = Trace(w, c);
        double[][] cw = Array.ConvertAll(w, row => Times(c, row));
        foreach (int spare in Enumerable.Range(0, kernel.Length).Except(rows))
        {
            double[] k = Array.ConvertAll(rows, row => kernel[spare][row]),
                a = Times(w, k),
                ca = Times(c, a);
            double variance = kernel[spare][spare] - Dot(k, a),
                aca = Dot(a, ca);
            for (int i = first; i < rows.Length; i++)
            {
                // Without photograph i, the residual at the spare row has the weights e_i - a + t w_i.
                double t = a[i] / w[i][i],
                    wcw = Dot(w[i], cw[i]),
                    power = c[i][i] - (2 * ca[i]) + aca + (2 * t * (cw[i][i] - Dot(a, cw[i]))) + (t * t * wcw),
                    wider = variance + (a[i] * t),
                    moved = trace - (wcw / w[i][i]) + (power / wider),
                    gain = ((rows.Length - 1) * Math.Log(trace / moved)) - Math.Log(wider * w[i][i]);
                best = double.IsFinite(gain) && !(gain <= best?.Gain) ? (i, spare, gain) : best;
            }
        }

        return best;
    }

    // The inverse and log determinant of K at some rows: each spare row is removed by a Schur complement.
    private (double[][] Inverse, double LogDeterminant) PrecisionAt(int[] rows)
    {
        int[] order = [.. rows, .. Enumerable.Range(0, kernel.Length).Except(rows)];
        double[][] inverse = Array.ConvertAll(order, row => Array.ConvertAll(order, other => precision[row][other]));
        double logDet = logDeterminant;
        for (int last = order.Length - 1; last >= rows.Length; last--)
        {
            double[] pivot = inverse[last];
            logDet += Math.Log(pivot[last]);
            foreach (double[] row in inverse.AsSpan(0, last))
            {
                double factor = row[last] / pivot[last];
                for (int j = 0; j < last; j++)
                {
                    row[j] -= factor * pivot[j];
                }
            }
        }

        return ([.. inverse.Take(rows.Length).Select(row => row[..rows.Length])], logDet);
    }

    // The terms' weights against the linear one. Softness is added to a lamp's height, as by light from the room.
    private readonly record struct Kind(double Smooth, double Noise, double Gloss, double Level, double Softness = 0);
}
