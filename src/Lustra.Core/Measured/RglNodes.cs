namespace Lustra.Measured;

/// <summary>Where the colours of one view of an RGL file lie: evenly over the warp of a density.</summary>
internal sealed class RglNodes
{
    // The density that follows a peak toward the light has this many nodes each way, and one at the peak's azimuth.
    private const int RetroSide = 129;

    // Half the colours crowd about that peak, evenly within these distances on the square, and then ever more thinly.
    private const float RetroShare = 0.5f,
        RetroReachX = 0.02f,
        RetroReachY = 1f / (RetroSide - 1);

    private RglNodes(RglOutline outline, float[] density, int densitySide, int side)
    {
        (Density, DensitySide) = (density, densitySide);
        var warp = new BilinearWarp([.. density], densitySide, densitySide);
        Packets = new (Vector2Wide, Wide, Wide)[side * side / Lanes];
        for (int packet = 0; packet < Packets.Length; packet++)
        {
            var (row, column) = Math.DivRem(packet * Lanes, side);
            Vector2Wide point = warp.FromUniform(new(Counting(column) / (side - 1), new(row / (side - 1f))), default);
            warp.ToUniform(point, default, out Wide pdf);
            Packets[packet] = (point, pdf, outline.At(point));
        }
    }

    /// <summary>The farthest that a peak toward the light may move on the square from one view to the next.</summary>
    public static float RetroStep => 0.6f * RetroReachX;

    /// <summary>Over the square of angles.</summary>
    public float[] Density { get; }

    public int DensitySide { get; }

    /// <summary>Row by row: each node's half vector, with the density and the ndf as a reader finds them.</summary>
    public (Vector2Wide Point, Wide Density, Wide Ndf)[] Packets { get; }

    /// <summary>Nodes that suit every view. The side is a multiple of the widest vector.</summary>
    public static RglNodes AboutHighlight(RglOutline outline, int side) =>
        new(outline, outline.Crowd(side), side, side);

    /// <summary>
    /// For each view of an isotropic retroreflector. Its peak falls on the same node at every view, with the same
    /// density about it, so a reader that blends two views moves the peak and does not double it.
    /// </summary>
    public static RglNodes[] AboutRetroPeak(RglOutline outline, int side, float[] thetas, int threads)
    {
        float onNode = side / 2 / (side - 1f);
        float[] highlight = outline.Crowd(RetroSide)[..RetroSide],
            around = Crowd([.. Enumerable.Repeat(1f, RetroSide)], 0.5f, RetroReachY, onNode);
        return Workers.Map(thetas.Length, threads, i =>
        {
            float[] across = Crowd(highlight, MathF.Sqrt(thetas[i] * (2 / Pi)), RetroReachX, onNode);
            return new RglNodes(outline, [.. from y in around from x in across select x * y], RetroSide, side);
        });
    }

    // Adds a bump to a density, and scales the rest on either side so that a given share of all lies before the bump.
    private static float[] Crowd(float[] density, float center, float reach, float shareBefore)
    {
        int cells = density.Length - 1;
        center = Math.Clamp(center, 2.5f / cells, 1 - (2.5f / cells));
        float Shape(int node) => MathF.Pow(reach / MathF.Max(MathF.Abs(((float)node / cells) - center), reach), 2);
        float[] bump = [.. density.Select((_, i) => RetroShare / 4 / reach * Shape(i))];

        // The rest differs from view to view, so little of it is left where the bump is flat.
        density = [.. density.Select((value, i) => value * (1 - (0.9f * Shape(i))))];

        // The share of a node's hat function that lies before the centre.
        float Before(int node)
        {
            float t = Math.Clamp((center * cells) - node, -1, 1);
            return 0.5f + t - (0.5f * t * MathF.Abs(t));
        }

        float Mass(Func<int, float> value, bool isBefore) =>
            Enumerable
                .Range(0, density.Length)
                .Sum(i => value(i) * (isBefore ? Before(i) : 1 - Before(i)) * (i % cells == 0 ? 0.5f : 1)) / cells;

        // A node beside the centre counts on both sides, so the two scales are found in turn.
        var (before, after) = (1f, 1f);
        float At(int i) => bump[i] + (density[i] * float.Lerp(after, before, Before(i)));
        for (int step = 0; step < 20; step++)
        {
            before *= (shareBefore - Mass(i => bump[i], true)) / Mass(i => At(i) - bump[i], true);
            after *= (1 - shareBefore - Mass(i => bump[i], false)) / Mass(i => At(i) - bump[i], false);
        }

        return [.. Enumerable.Range(0, density.Length).Select(At)];
    }
}
