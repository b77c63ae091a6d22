namespace Lustra.Fabrication;

/// <summary>
/// A square tile of flat facets that wraps around on both axes. A facet is its x slope, its y slope and its centre's
/// height in facet widths; rows run upward. With a depth limit, all heights stay between 0 and the limit.
/// </summary>
internal sealed class FacetTile
{
    /// <summary>A valley is sharp if the slope turns upward by more than this, about 15 degrees.</summary>
    public const float SharpTurn = 0.27f;

    // The sign of the outward direction along its axis, for the right, left, upper and lower neighbours.
    private static Vector4 Outward => new(1, -1, 1, -1);

    private readonly (int Right, int Left, int Up, int Down)[] neighbours;
    private readonly float? maxDepth;

    public FacetTile(IEnumerable<Vector2> slopes, int side, float? maxDepth)
    {
        (Side, this.maxDepth) = (side, maxDepth);
        Facets = [.. slopes.Select(slope => new Vector3(slope, (maxDepth ?? 0) / 2))];
        neighbours =
        [
            .. from y in Enumerable.Range(0, side)
            from x in Enumerable.Range(0, side)
            select (IndexOf(x + 1, y), IndexOf(x - 1, y), IndexOf(x, y + 1), IndexOf(x, y - 1)),
        ];
    }

    public int Side { get; }

    public Vector3[] Facets { get; }

    /// <summary>The root mean square of the steps between neighbours, along the whole of every edge.</summary>
    public float Step =>
        MathF.Sqrt(Enumerable.Range(0, Facets.Length).Average(i => Vector4.Sum(RimOf(i).SquaredSteps(Facets[i])) / 4));

    /// <summary>The share of the edges that are sharp valleys.</summary>
    public float SharpValleys =>
        (float)
            Enumerable
                .Range(0, Facets.Length)
                .Average(i =>
                    Vector4.CountWhereAllBitsSet(Vector4.GreaterThan(RimOf(i).Valleys(Facets[i]), new(SharpTurn))) / 4.0
                );

    /// <summary>How far a facet's corners lie above and below its centre.</summary>
    [MethodImpl(AggressiveInlining)]
    public static float Reach(Vector3 facet) => (MathF.Abs(facet.X) + MathF.Abs(facet.Y)) / 2;

    /// <summary>The height of facet (x, y) at an offset from its centre. The indices wrap around the tile.</summary>
    public float Height(int x, int y, Vector2 offset) => Vector3.Dot(Facets[IndexOf(x, y)], new(offset, 1));

    /// <summary>The facet at the height that minimises the squared steps to its neighbours.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector3 Seated(Vector3 facet, in Border rim) => Within(facet, Vector4.Sum(rim.Heights) / 4);

    /// <summary>Moves the heights toward those of least squares, by projected successive over-relaxation.</summary>
    public void Relax(int sweeps)
    {
        float gain = 2 / (1 + MathF.Sin(Pi / Math.Max(Side, 3) * 1.4f));
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            for (int i = 0; i < Facets.Length; i++)
            {
                Facets[i] = Within(Facets[i], float.Lerp(Facets[i].Z, Vector4.Sum(RimOf(i).Heights) / 4, gain));
            }
        }
    }

    /// <summary>Solves for the heights, and puts the lowest point at 0.</summary>
    public void Settle()
    {
        Relax(20 * Side);
        float lowest = Facets.Min(facet => facet.Z - Reach(facet));
        foreach (ref Vector3 facet in Facets.AsSpan())
        {
            facet.Z -= lowest;
        }
    }

    [MethodImpl(AggressiveInlining)]
    public Border RimOf(int index)
    {
        var (right, left, up, down) = neighbours[index];
        var (a, b, c, d) = (Facets[right], Facets[left], Facets[up], Facets[down]);
        Vector4 across = new Vector4(a.X, b.X, c.Y, d.Y) * Outward;
        return new(new Vector4(a.Z, b.Z, c.Z, d.Z) - (0.5f * across), across, new(a.Y, b.Y, c.X, d.X));
    }

    [MethodImpl(AggressiveInlining)]
    private Vector3 Within(Vector3 facet, float height) =>
        new(
            facet.X,
            facet.Y,
            maxDepth is { } depth
                ? float.MinNative(float.MaxNative(height, Reach(facet)), depth - Reach(facet))
                : height
        );

    private int IndexOf(int x, int y) => (((y % Side) + Side) % Side * Side) + (((x % Side) + Side) % Side);

    /// <summary>The heights and slopes of a facet's four neighbours at the shared edges.</summary>
    /// <param name="Heights">At the middle of each shared edge.</param>
    /// <param name="Across">Their slopes away from the facet.</param>
    /// <param name="Along">Their slopes along each edge.</param>
    public readonly record struct Border(Vector4 Heights, Vector4 Across, Vector4 Along)
    {
        /// <summary>The mean of the squared step along each edge.</summary>
        [MethodImpl(AggressiveInlining)]
        public Vector4 SquaredSteps(Vector3 facet)
        {
            Vector4 middle = Heights - new Vector4(facet.Z) - (0.5f * Outgoing(facet)),
                twist = Along - new Vector4(facet.Y, facet.Y, facet.X, facet.X);
            return (middle * middle) + (twist * twist * (1f / 12));
        }

        /// <summary>How much the slope turns upward at each edge; 0 at a ridge.</summary>
        [MethodImpl(AggressiveInlining)]
        public Vector4 Valleys(Vector3 facet) => Vector4.MaxNative(Across - Outgoing(facet), Vector4.Zero);

        [MethodImpl(AggressiveInlining)]
        private static Vector4 Outgoing(Vector3 facet) => new Vector4(facet.X, facet.X, facet.Y, facet.Y) * Outward;
    }
}
