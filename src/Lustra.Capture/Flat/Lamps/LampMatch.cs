namespace Lustra.Capture.Flat.Lamps;

/// <summary>Why photographs and a file of lights cannot be matched.</summary>
internal enum LampDoubt
{
    None,

    /// <summary>The stated order is wrong, and several others fit about as well.</summary>
    Order,

    /// <summary>Two readings fit, and one is the other's relief inside out.</summary>
    InsideOut,

    /// <summary>The lights are a quarter turn from the picture, one way or the other.</summary>
    QuarterTurn,

    /// <summary>The photographs do not show which rows are spare.</summary>
    Spares,
}

/// <summary>Decides how to read a file of lights. It stands as written unless the photographs refute it.</summary>
/// <param name="Rows">The row of each photograph.</param>
/// <param name="Axes">How the file's x and y lie.</param>
/// <param name="Doubt">Why this reading must not be used.</param>
internal sealed record LampMatch(int[] Rows, LampAxes Axes = LampAxes.AsWritten, LampDoubt Doubt = LampDoubt.None)
{
    // With fewer, slopes and a mean explain any order.
    private const int LeastToReorder = 5;

    // The most curl of what is taken for a surface. Real ones have up to 0.15.
    private const double MostCurl = 0.3;

    /// <param name="photos">From <see cref="LampEvidence.Thumbnail"/>, divided by their exposures.</param>
    /// <param name="isWitness">False for a photograph that must not affect the rows of the others.</param>
    /// <param name="lights">The file's rows.</param>
    /// <param name="orders">From <see cref="RowOrders"/>.</param>
    /// <param name="threads">How many threads to use.</param>
    public static LampMatch Of(
        Raster[] photos,
        bool[] isWitness,
        Vector3[] lights,
        (int[] Rows, bool IsStated)[] orders,
        int threads
    )
    {
        bool isOpen = orders.Where(order => order.IsStated).Skip(1).Any();
        var written = new LampMatch(orders[0].Rows, Doubt: isOpen ? LampDoubt.Spares : LampDoubt.None);
        int[] all = [.. Enumerable.Range(0, photos.Length)],
            witnesses = Array.FindAll(all, i => isWitness[i]);
        int least = isOpen ? LeastToReorder : PhotoFolder.MinPhotographs;
        for (int dismissed = 0; witnesses.Length >= least; dismissed++)
        {
            T[] Witnessed<T>(T[] each) => Array.ConvertAll(witnesses, i => each[i]);

            var evidence = new LampEvidence(Witnessed(photos), threads);
            var search = new RowSearch(
                evidence,
                lights,
                Array.ConvertAll(orders, order => (Witnessed(order.Rows), order.IsStated)),
                threads
            );
            int[] stated = Witnessed(orders[0].Rows);
            LampReading[] asStated = search.Read(stated);

            // Many shuffled rows do not give a surface by chance.
            bool mayBeShuffled = stated.Length < 12 || asStated[0] is not { Slopes.IsSeen: true, Curl: < MostCurl / 2 };
            LampReading[] readings =
            [
                .. asStated
                    .Concat(witnesses.Length < LeastToReorder ? [] : search.Run(mayBeShuffled))
                    .Where(one => one.Axes == LampAxes.AsWritten || one.Curl < MostCurl)
                    .OrderBy(one => one.Cost),
            ];
            LampReading best = readings[0];
            LampDoubt doubt = DoubtOf(readings, lights);

            // Some order always fits better by chance, so a refusal takes more evidence than a clear answer does.
            double needed = doubt == LampDoubt.None ? 0 : 1.5 + (best.Curl < MostCurl ? 0 : 0.3 * stated.Length);
            if (!best.Slopes.IsSeen || (!isOpen && asStated[0].Cost <= best.Cost + needed))
            {
                break;
            }

            if (dismissed < 2 && Misfit(search, evidence, best.Rows, stated) is { } odd)
            {
                witnesses = [.. witnesses.Where((_, i) => i != odd)];
                continue;
            }

            int[]? rows = Array.Find(orders, order => Witnessed(order.Rows).SequenceEqual(best.Rows)).Rows;
            if (rows is null)
            {
                // Those without a say take the best of the rows that are left: first the misfits, then the others.
                ShadingModel model = search.ModelFor(best.Rows);
                (int[] placed, rows) = (witnesses, best.Rows);
                foreach (var group in all.Except(witnesses).GroupBy(i => isWitness[i]).OrderBy(same => !same.Key))
                {
                    int first = placed.Length;
                    placed = [.. placed, .. group.OrderBy(i => rows.Contains(orders[0].Rows[i]))];
                    int[] start = [.. rows.Union(placed[first..].Select(i => orders[0].Rows[i])).Union(all)];
                    var more = new LampEvidence(Array.ConvertAll(placed, i => photos[i]), threads);
                    rows = model.Descend(more.Products, start[..placed.Length], leastGain: 0.1, first);
                }

                Array.Sort(placed, rows);
            }

            return new(rows, best.Axes, isOpen && doubt == LampDoubt.Order ? LampDoubt.Spares : doubt);
        }

        return written;
    }

    // A blurred or shifted photograph fits no row, and would push others aside to hide at the loneliest lamp.
    private static int? Misfit(RowSearch search, LampEvidence evidence, int[] rows, int[] stated)
    {
        double[] residuals = search.ModelFor(rows).Residuals(evidence.Products, rows);
        int[] moved = [.. Enumerable.Range(0, rows.Length).Where(i => rows[i] != stated[i])];
        return moved
            .Where(i => residuals[i] > 0.6 * evidence.Products[i][i])
            .Where(i => residuals[i] > (moved.Length <= 4 ? 3 : 8) * residuals.Median())
            .Select(i => (int?)i)
            .MaxBy(i => residuals[i!.Value]);
    }

    private static LampDoubt DoubtOf(LampReading[] readings, Vector3[] lights)
    {
        LampReading best = readings[0];
        IEnumerable<(Vector3 Own, Vector3 Other)> Pairs(LampReading rival) =>
            best.Rows.Zip(rival.Rows, (own, other) =>
                (LampReading.Turned(lights[own], best.Axes), LampReading.Turned(lights[other], rival.Axes))
            );

        // The errors of real directions sway the cost by more, the more rows two readings differ in.
        bool IsClose(LampReading other) =>
            best.Rows.Zip(other.Rows).Count(pair => pair.First != pair.Second) is > 0 and var differing
            && other.Cost < best.Cost + (best.IsShuffled ? 1 + (0.15 * differing) : 0.5 + (0.02 * differing));

        LampReading? rival = readings.FirstOrDefault(other =>
            IsClose(other) && Pairs(other).Any(pair => !LampReading.AreAlike(pair.Own, pair.Other))
        );
        bool isSurface = !best.Slopes.IsGrooved && best.Curl < 0.7 * MostCurl;
        return best.IsShuffled && !isSurface ? LampDoubt.Order
            : best.Axes == LampAxes.QuarterTurn ? LampDoubt.QuarterTurn
            : rival is null ? LampDoubt.None
            : Pairs(rival).All(pair => LampReading.AreAlike(pair.Own, pair.Other * new Vector3(-1, -1, 1)))
                ? LampDoubt.InsideOut
            : LampDoubt.Order;
    }
}
