namespace Lustra.Runtime.Levels;

/// <summary>
/// Convolves a BRDF with each level's Gaussian of normals. Light and view stay fixed as the normal varies, so each
/// slice of theta_d is one picture of a ball, which is tabulated once and blurred for every level.
/// web/src/core/levels has the same in TypeScript.
/// </summary>
internal sealed class LevelMaker
{
    private readonly NormalBlur[] blurs;
    private readonly float[] roots;

    /// <param name="set">Whose levels they are.</param>
    /// <param name="brdf">The set's own values, or those of its source.</param>
    /// <param name="fineness">How many times finer than usual the BRDF is sampled along each axis.</param>
    public LevelMaker(StoredSet set, BatchBrdf brdf, int fineness)
    {
        (Set, Brdf, Plan) = (set, brdf, LevelPlan.For(set));
        Grid = NormalGrid.About(Plan.Widths, fineness);
        blurs = new NormalBlur[Plan.Count];
        for (int level = 0; level < blurs.Length; level++)
        {
            // Joining an earlier level's cells saves time, but those of the very last would come out uneven.
            blurs[level] = new(level > 1 ? blurs[level - 2].Grid : Grid, Plan.Slopes[level + 1]);
        }

        roots = new float[3 * Plan.Texels];
    }

    public LevelPlan Plan { get; }

    public StoredSet Set { get; }

    public BatchBrdf Brdf { get; }

    public NormalGrid Grid { get; }

    /// <summary>Levels from the set's own texels.</summary>
    public static BlurredLevels Make(StoredSet set)
    {
        void Evaluate(Vector3[] lights, Vector3[] views, Vector3[] values, int count)
        {
            for (int i = 0; i < count; i++)
            {
                values[i] = set.Evaluate(lights[i], views[i]);
            }
        }

        var maker = new LevelMaker(set, Evaluate, fineness: 1);
        for (int z = 0; z < maker.Plan.Depth; z++)
        {
            maker.FillSlice(z);
        }

        return maker.Finish();
    }

    /// <summary>Makes one slice of every level. Threads may each make their own.</summary>
    public void FillSlice(int z)
    {
        var slice = new BlurredSlice(this, blurs, LevelAxes.ThetaD(z / (Plan.Depth - 1.0)));
        for (int row = 0; row < Plan.Count * Plan.Slabs * Plan.Height; row++)
        {
            var (y, slab, level) = (row % Plan.Height, row / Plan.Height % Plan.Slabs, row / Plan.Height / Plan.Slabs);
            int start = 3 * Plan.Width * (y + (Plan.Height * (z + (Plan.Depth * (slab + (Plan.Slabs * level))))));
            FillRow(slice, level, y / (Plan.Height - 1.0), slab, start);
        }
    }

    /// <summary>The levels, once every slice is made.</summary>
    public BlurredLevels Finish()
    {
        Sharpen(3, Plan.Width);
        Sharpen(3 * Plan.Width, Plan.Height);
        Sharpen(3 * Plan.Width * Plan.Height, Plan.Depth);
        return new(Plan, () => roots);
    }

    // Inverts the axes of shaders/levels.glsl.
    private void FillRow(BlurredSlice slice, int level, double y, int slab, int start)
    {
        Vector2 widths = Plan.WidthsAt(level + 1);
        double turn = (Plan.Symmetry?.Quadrants ?? 0) * y,
            across = 1 - Math.Abs((turn % 2) - 1),
            along = 1 - across,
            leanX = (turn is > 1 and < 3 ? -along : along) * widths.X,
            leanY = (turn > 2 ? -across : across) * widths.Y,
            phiH = Math.Atan2(leanY, leanX),
            width = Math.Sqrt(((leanX * leanX) + (leanY * leanY)) / ((along * along) + (across * across)));

        bool isHanded = Plan.Symmetry is { IsHanded: true };
        double fourth = Plan.Symmetry is null ? y : slab / (Plan.Slabs - 1.0),
            side = LevelAxes.Side((2 * (isHanded ? Math.Abs((2 * fourth) - 1) : fourth)) - 1),
            hand = isHanded && fourth > 0.5 ? -1 : 1;
        for (int x = 0; x < Plan.Width; x++)
        {
            double tan = LevelAxes.TanThetaH(x / (Plan.Width - 1.0), width),
                cosPhiD = -side * Math.Min(slice.CosD / ((tan * slice.SinD) + 1e-12), 1);
            Vector3 texel = slice.Texel(level, tan, phiH, hand * Math.Acos(Math.Clamp(cosPhiD, -1, 1)));
            Vector3.SquareRoot(Vector3.SquareRoot(texel)).CopyTo(roots, start + (3 * x));
        }
    }

    // Linear filtering is closest in the mean when each texel gives up a twelfth of its second difference.
    private void Sharpen(int stride, int side)
    {
        float[] before = [.. roots];
        for (int block = 0; block < roots.Length; block += stride * side)
        {
            for (int at = block + stride; at < block + (stride * (side - 1)); at++)
            {
                float bend = before[at - stride] + before[at + stride] - (2 * before[at]);
                roots[at] = Math.Max(before[at] - (bend / 12), 0.8f * before[at]);
            }
        }
    }
}
