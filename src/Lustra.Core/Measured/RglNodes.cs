namespace Lustra.Measured;

/// <summary>
/// The half vectors at which one view of an RGL file stores its colours: a regular grid, warped by a density.
/// </summary>
internal sealed class RglNodes
{
    // The side of the density table for a retroreflector. It is odd, so that one node lies at the peak's azimuth.
    private const int RetroSide = 129;

    // Half of the colour nodes gather about the retroreflection peak: evenly within these distances on the square of
    // angles, and more thinly beyond.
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

    /// <summary>How far the retroreflection peak may move on the square of angles from one view to the next.</summary>
    public static float RetroStep => 0.6f * RetroReachX;

    /// <summary>The density of the colour nodes on the square of angles.</summary>
    public float[] Density { get; }

    public int DensitySide { get; }

    /// <summary>
    /// For each node, row by row: its half vector, and the density and ndf that a reader interpolates there.
    /// </summary>
    public (Vector2Wide Point, Wide Density, Wide Ndf)[] Packets { get; }

    /// <summary>
    /// Nodes gathered about the highlight, the same for every view. The side must be a multiple of the SIMD width.
    /// </summary>
    public static RglNodes AboutHighlight(RglOutline outline, int side) =>
        new(outline, outline.Crowd(side), side, side);

    /// <summary>
    /// Nodes for each view of an isotropic retroreflector. The peak falls on the same node in every view, with the same
    /// density around it. A reader that blends two views then gets one moved peak, and not two.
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

    // Adds a bump to a 1D density, and rescales the rest so that the CDF at the bump's centre is <paramref
    // name="shareBefore"/>.
    private static float[] Crowd(float[] density, float center, float reach, float shareBefore)
    {
        int cells = density.Length - 1;
        center = Math.Clamp(center, 2.5f / cells, 1 - (2.5f / cells));
        float Shape(int node) => MathF.Pow(reach / MathF.Max(MathF.Abs(((float)node / cells) - center), reach), 2);
        float[] bump = [.. density.Select((_, i) => RetroShare / 4 / reach * Shape(i))];

        // The original density differs between views, so it is mostly suppressed under the bump's flat top.
        density = [.. density.Select((value, i) => value * (1 - (0.9f * Shape(i))))];

        // The share of a node's linear basis function that lies before the centre.
        float Before(int node)
        {
            float t = Math.Clamp((center * cells) - node, -1, 1);
            return 0.5f + t - (0.5f * t * MathF.Abs(t));
        }

        float Mass(Func<int, float> value, bool isBefore) =>
            Enumerable
                .Range(0, density.Length)
                .Sum(i => value(i) * (isBefore ? Before(i) : 1 - Before(i)) * (i % cells == 0 ? 0.5f : 1)) / cells;

        // The nodes next to the centre contribute to both sides, so the two scales are found by fixed-point iteration.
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
