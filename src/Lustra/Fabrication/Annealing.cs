namespace Lustra.Fabrication;

/// <summary>
/// Arranges a tile's facets by simulated annealing (Weyrich et al. 2009). A move swaps two facets and gives each its
/// best height. The cost is the squared height steps at their edges, plus a penalty for each sharp valley.
/// </summary>
internal sealed class Annealing(FacetTile tile, int seed)
{
    private const int Stages = 400,
        Partners = 48;

    // The first and last temperatures and the valley penalty, in units of the mean squared slope.
    private const float Hottest = 0.2f,
        Coldest = 4e-4f,
        ValleyFine = 0.3f;

    private readonly Vector3[] facets = tile.Facets;
    private readonly float scale = MathF.Max(tile.Facets.Average(facet => facet.AsVector2().LengthSquared()), 1e-12f);

    // The permutation and its inverse. A facet is identified by its initial index.
    private readonly int[] facetAt = [.. Enumerable.Range(0, tile.Facets.Length)],
        placeOf = [.. Enumerable.Range(0, tile.Facets.Length)];
    private ulong state = (2 * (ulong)(uint)seed) + 1;

    public void Run(int threads, ProgressScope progress)
    {
        int partners = Math.Min(Partners, facets.Length - 1);
        int[][] alike = Workers.Map(facets.Length, threads, i => MostAlike(i, partners));

        // A larger tile gets fewer moves for each facet, and a small one needs few.
        int sweeps = Math.Clamp(2400 / tile.Side, 1, 4 * tile.Side);
        for (int stage = 0; stage < Stages; stage++)
        {
            progress.Report((double)stage / Stages);
            float temperature = scale * Hottest * MathF.Pow(Coldest / Hottest, (float)stage / (Stages - 1));
            for (int sweep = 0; sweep < sweeps; sweep++)
            {
                // When cold, only swaps of similar slopes are accepted, so propose those. Random swaps keep it mixing.
                bool isFar = sweep % 4 == 0;
                for (int place = 0; place < facets.Length; place++)
                {
                    int other = isFar ? Next(facets.Length) : placeOf[alike[facetAt[place]][Next(partners)]];
                    TrySwap(place, other, temperature);
                }

                if (isFar)
                {
                    tile.Relax(1);
                }
            }
        }
    }

    private int[] MostAlike(int facet, int count)
    {
        var nearest = new PriorityQueue<int, float>(count + 1);
        for (int other = 0; other < facets.Length; other++)
        {
            float distance = Vector2.DistanceSquared(facets[facet].AsVector2(), facets[other].AsVector2());
            nearest.Enqueue(other, other == facet ? float.MinValue : -distance);
            if (nearest.Count > count)
            {
                nearest.Dequeue();
            }
        }

        return [.. nearest.UnorderedItems.Select(item => item.Element)];
    }

    [MethodImpl(AggressiveInlining)]
    private void TrySwap(int a, int b, float temperature)
    {
        var (first, second) = (facets[a], facets[b]);
        FacetTile.Border rimA = tile.RimOf(a),
            rimB = tile.RimOf(b);
        Vector3 atA = tile.Seated(second, rimA),
            atB = tile.Seated(first, rimB);
        float rise = Vector4.Sum(
            Cost(atA, rimA)
                + Cost(atB, rimB)
                - Cost(tile.Seated(first, rimA), rimA)
                - Cost(tile.Seated(second, rimB), rimB)
        );

        // The Metropolis criterion.
        if (rise < 0 || (rise < 10 * temperature && Next(1 << 24) < (1 << 24) * MathF.Exp(-rise / temperature)))
        {
            (facets[a], facets[b]) = (atA, atB);
            (facetAt[a], facetAt[b]) = (facetAt[b], facetAt[a]);
            (placeOf[facetAt[a]], placeOf[facetAt[b]]) = (a, b);
        }
    }

    // The valley penalty saturates, since the cutter rounds off a valley however sharp it is.
    [MethodImpl(AggressiveInlining)]
    private Vector4 Cost(Vector3 facet, in FacetTile.Border rim)
    {
        Vector4 turn = rim.Valleys(facet),
            knee = new(FacetTile.SharpTurn * FacetTile.SharpTurn);
        return rim.SquaredSteps(facet) + (scale * ValleyFine * turn * turn / ((turn * turn) + knee));
    }

    // A multiplicative congruential generator, small enough to be inlined in a move.
    [MethodImpl(AggressiveInlining)]
    private int Next(int bound) => (int)((((state *= 0xD1342543DE82EF95) >> 32) * (ulong)bound) >> 32);
}
