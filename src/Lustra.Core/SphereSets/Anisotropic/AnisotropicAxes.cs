using Lustra.Runtime.Anisotropic;
using Lustra.SphereSets.Solving;

namespace Lustra.SphereSets.Anisotropic;

/// <summary>
/// Maps a light and a view, in the frame of the grain, to the texture coordinates of an anisotropic set: x follows
/// theta_h, y phi_h, z theta_d, and the slabs phi_d. docs/formats.md states the same formulas.
/// </summary>
/// <param name="HalfBends">
/// The tan(theta_h), along the grain and across it, at which x is 0.5 before the square root. Their ratio makes an
/// elliptical highlight round.
/// </param>
/// <param name="HalfRoot">From 0 to 1: blends x toward its square root, for more texels in the highlight.</param>
/// <param name="TurnBends">Two values of tan(phi_h). y is the mean of two warps, each 0.5 at one of them.</param>
/// <param name="EdgeCrowding">
/// From -0.5 to 1: how much denser the slabs are at the horizon and the plane of incidence.
/// </param>
/// <param name="DifferenceBend">The tan(theta_d) at which z is 0.5.</param>
/// <param name="CosineOffset">Near 0 the texels hold f times a cosine; when large, f alone.</param>
/// <param name="HalfZoom">
/// From 1 up: scales x and clamps it, for a material that is constant beyond its highlight.
/// </param>
/// <param name="CosinePower">
/// From 0 to 1: how far that cosine moves toward its square, which is what a microfacet model divides by.
/// </param>
/// <param name="Symmetry">Which pairs share their texels.</param>
internal readonly record struct AnisotropicAxes(
    Vector2 HalfBends,
    float HalfRoot,
    Vector2 TurnBends,
    float EdgeCrowding,
    float DifferenceBend,
    float CosineOffset,
    float HalfZoom,
    float CosinePower,
    Symmetry Symmetry
) : ITexelAxes
{
    /// <summary>From a file's numbers, the first of which is the grain's angle.</summary>
    public static AnisotropicAxes From(float[] stored, Symmetry symmetry) =>
        new(
            new(stored[1], stored[2]),
            stored[3],
            new(stored[4], stored[5]),
            stored[6],
            stored[7],
            stored[8],
            stored[9],
            stored[10],
            symmetry
        );

    public float[] ToArray(float grain) =>
        [
            grain,
            HalfBends.X,
            HalfBends.Y,
            HalfRoot,
            TurnBends.X,
            TurnBends.Y,
            EdgeCrowding,
            DifferenceBend,
            CosineOffset,
            HalfZoom,
            CosinePower,
        ];

    [MethodImpl(AggressiveInlining)]
    public SlabCell Locate(SlabShape grid, in Vector3Wide light, in Vector3Wide view) =>
        Locate(grid, light + view, new(light, view), (light.X * view.Y) < (light.Y * view.X));

    /// <summary>The same from the sum of light and view, which gives x and y, and their pair and hand.</summary>
    [MethodImpl(AggressiveInlining)]
    public SlabCell Locate(SlabShape grid, in Vector3Wide sum, in DirectionPair pair, Mask isLeftHanded)
    {
        Wide radius = Sqrt(Square(sum.X * (1 / HalfBends.X)) + Square(sum.Y * (1 / HalfBends.Y))),
            away = Min(HalfZoom * radius / (radius + sum.Z + Tiny), 1);
        Wide across = Abs(sum.Y),
            along = Abs(sum.X) + Tiny;
        Wide turn = 0.5f * ((across / (across + (TurnBends.X * along))) + (across / (across + (TurnBends.Y * along))));
        Mask isFlipped = (sum.X < 0) ^ (sum.Y < 0);
        if (Symmetry.Quadrants == 1)
        {
            isLeftHanded ^= isFlipped;
        }
        else
        {
            turn = Select(isFlipped, 2 - turn, turn) + Where(sum.Y < 0, new(Symmetry.Quadrants - 2));
        }

        var (side, difference) = TexelMath.DifferenceAxes(pair, EdgeCrowding, DifferenceBend);
        side = Symmetry.IsReciprocal ? side : MultiplyAdd(side, new(0.5f), 0.5f);
        return grid.Locate(
            new(Lerp(away, Sqrt(away), new(HalfRoot)), turn * (1f / Symmetry.Quadrants), difference),
            Symmetry.IsHanded ? MultiplyAdd(Select(isLeftHanded, -side, side), new(0.5f), 0.5f) : Abs(side)
        );
    }

    [MethodImpl(AggressiveInlining)]
    public Wide Gain(Wide cosLight, Wide cosView)
    {
        Wide other = Symmetry.IsReciprocal ? cosView : cosLight,
            gain = (1 + CosineOffset) / Sqrt((cosLight + CosineOffset) * (other + CosineOffset));
        return Lerp(gain, gain * gain, new(CosinePower));
    }

    /// <summary>
    /// At the poles, and where an axis wraps or is mirrored. Texels that differed would show as a seam.
    /// </summary>
    public int[][] Ties(SlabShape grid)
    {
        var (width, height, depth) = grid.Slab;
        var (quadrants, isHanded, lastSlab) = (Symmetry.Quadrants, Symmetry.IsHanded, grid.Slabs - 1);

        // The first of the nodes that stand for the same directions.
        int First(int node)
        {
            var (x, y, z, slab) = (
                node % width,
                node / width % height,
                node / (width * height) % depth,
                node / grid.Slab.Count
            );
            bool isOnMirror = quadrants == 1 && (y == 0 || y == height - 1);
            slab = isHanded && (isOnMirror || slab == lastSlab) ? Math.Min(slab, lastSlab - slab) : slab;
            y = quadrants > 1 && y == height - 1 ? 0 : y;
            return x == 0 ? grid.Node(0, 0, z, 0) : grid.Node(x, y, z, z == 0 ? 0 : slab);
        }

        return
        [
            .. from node in Enumerable.Range(0, grid.Count)
            let first = First(node)
            where first != node
            group node by first into others
            select (int[])[others.Key, .. others],
        ];
    }
}
