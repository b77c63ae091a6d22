using Lustra.Runtime;
using Lustra.Runtime.Levels;
using Lustra.SphereSets.Solving;

namespace Lustra.SphereSets.Levels;

/// <summary>Blends a set's blurred levels and its sharp texels, as shaders/levels.glsl and its callers do.</summary>
internal sealed class LevelShading
{
    // The sharp level serves from so many widths of the highlight away, and in part from half as far; but only under a
    // slope of the second figure, and in part up to twice that.
    private const float FarAway = 12,
        SlightSlope = 0.015f;

    private readonly SphereSet set;
    private readonly LevelPlan plan;
    private readonly SlabShape grid;
    private readonly Volume texels;
    private readonly float[] heights;

    public LevelShading(SphereSet set)
    {
        BlurredLevels levels = set.Stored.Levels;
        (this.set, plan) = (set, levels.Plan);
        grid = new(new(plan.Width, plan.Height, plan.Depth), plan.Slabs);
        texels = new(
            grid.Stack with { Depth = grid.Stack.Depth * plan.Count },
            [.. Enumerable.Range(0, plan.Texels).Select(texel => PackedTexture.Unpack(levels.Packed(texel)))]
        );
        heights = [.. Enumerable.Range(0, plan.Count + 1).Select(plan.HeightAt)];
    }

    /// <summary><c>f cos</c> once each slope has this variance.</summary>
    public RgbWide Shade(in LitFrame lit, Wide variance)
    {
        Vector2Wide growth = Growth(lit, variance);
        Wide height = 1 / Sqrt(Sqrt(growth.X * growth.Y)),
            level = Wide.Zero;
        for (int i = 0; i < plan.Count; i++)
        {
            level += Clamp((height - heights[i]) * (1 / (heights[i + 1] - heights[i])), 0, 1);
        }

        if (!Any(level > 0))
        {
            return set.ShadeZoomed(lit, new(Wide.One, Wide.One));
        }

        Vector2Wide reach = new(lit.Lean.X / (growth.X * plan.Widths.X), lit.Lean.Y / (growth.Y * plan.Widths.Y));
        Wide radius = Sqrt(Square(reach.X) + Square(reach.Y)),
            scaled = radius / (radius + (LevelAxes.HalfBend * lit.Pair.Along) + Tiny),
            plain = lit.Pair.Across / (lit.Pair.Across + lit.Pair.Along + Tiny),
            scaledSlope = LevelAxes.ScaledShare * scaled * (1 - scaled),
            share = scaledSlope / (scaledSlope + ((1 - LevelAxes.ScaledShare) * plain * (1 - plain)) + 1e-9f);
        SlabCell cell = Locate(lit, Lerp(plain, scaled, new(LevelAxes.ScaledShare)), reach);

        var (lower, blend) = ToCell(level, plan.Count + 1);
        Wide offset = LevelAxes.LeastOffset + (LevelAxes.OffsetRate * Min(Sqrt(variance), LevelPlan.WidestSlope)),
            scale = Sqrt(Sqrt(lit.Cosine / (lit.LitCosine + offset)));
        RgbWide root = Sample(cell, lower - WideInt.One) * scale;
        if (Any(level < 1))
        {
            Vector2Wide zoom = new(Lerp(Wide.One, 1 / growth.X, share), Lerp(Wide.One, 1 / growth.Y, share));
            RgbWide sharp = set.ShadeZoomed(lit, zoom);
            root = RgbWide.Select(level < 1, new(Sqrt(Sqrt(sharp.R)), Sqrt(Sqrt(sharp.G)), Sqrt(Sqrt(sharp.B))), root);
        }

        return TexelMath.FourthPower(RgbWide.Lerp(root, Sample(cell, lower) * scale, blend));
    }

    // How many times wider than the sharp one the blurred highlight is, along the grain and across it.
    private Vector2Wide Growth(in LitFrame lit, Wide variance)
    {
        Vector2 squares = plan.Widths * plan.Widths;
        Wide away =
                Sqrt((Square(lit.Lean.X) / (variance + squares.X)) + (Square(lit.Lean.Y) / (variance + squares.Y)))
                / (lit.Pair.Span + Tiny),
            share = Clamp(Max(2 - (away * (2 / FarAway)), (Sqrt(variance) * (1 / SlightSlope)) - 1), 0, 1);
        var (least, most) = (plan.Slopes[0], plan.Slopes[^1]);
        Wide added = Max(Min(share * variance, most * most) - (least * least), 0);
        return new(Sqrt(1 + (added * (1 / squares.X))), Sqrt(1 + (added * (1 / squares.Y))));
    }

    // The cell in the first blurred level.
    private SlabCell Locate(in LitFrame lit, Wide x, Vector2Wide reach)
    {
        var (side, z) = TexelMath.DifferenceAxes(lit.Pair, LevelAxes.EdgeCrowding, LevelAxes.DifferenceBend);
        side = MultiplyAdd(side, new(0.5f), 0.5f);
        if (plan.Symmetry is not { } symmetry)
        {
            return new() { Near = grid.Slab.LocateUnit(new(x, side, z)) };
        }

        Mask isFlipped = (reach.X < 0) ^ (reach.Y < 0),
            isLeftHanded = symmetry.Quadrants > 1 ? lit.IsLeftHanded : lit.IsLeftHanded ^ isFlipped;
        Wide turn = Abs(reach.Y) / (Abs(reach.X) + Abs(reach.Y) + Tiny);
        if (symmetry.Quadrants > 1)
        {
            turn = Select(isFlipped, 2 - turn, turn) + Where(reach.Y < 0, new(symmetry.Quadrants - 2));
        }

        return grid.Locate(
            new(x, turn * (1f / symmetry.Quadrants), z),
            symmetry.IsHanded ? MultiplyAdd(Select(isLeftHanded, -side, side), new(0.5f), 0.5f) : side
        );
    }

    private RgbWide Sample(SlabCell cell, WideInt level)
    {
        cell.Near.Node += InRange(level, plan.Count) * grid.Count;
        return grid.Sample(texels, ref cell);
    }
}
