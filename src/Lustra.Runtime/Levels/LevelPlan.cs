using Lustra.Runtime.Anisotropic;

namespace Lustra.Runtime.Levels;

/// <summary>Which blurred levels a set has, and how many texels each takes.</summary>
/// <param name="widths">Of the sharp highlight, along the grain and across it.</param>
/// <param name="slopes">The deviation up to which the sharp set serves, and then that of each level.</param>
/// <param name="symmetry">Of an anisotropic set, and otherwise null.</param>
internal sealed class LevelPlan(Vector2 widths, float[] slopes, Symmetry? symmetry)
{
    public const int MaxLevels = 8;

    /// <summary>That of the last level in every set.</summary>
    public const float WidestSlope = 0.3f;

    // Every set has five wide levels, close enough for a highlight and a diffuse body to blend together.
    private const int WideLevels = 5;
    private const double WideRatio = 1.8;

    // Under those a highlight outshines all else, and blends well over a larger growth of its width.
    private const double LargestGrowth = 2.8;

    // A slope of a quarter of the highlight's width lowers it by 6%. Past the second figure the terminator shows it.
    private const double SharpShare = 0.25,
        SharpSlope = 0.015;

    private const double NarrowestHighlight = 0.0005;

    public Vector2 Widths => widths;

    public float[] Slopes => slopes;

    public Symmetry? Symmetry => symmetry;

    public int Count => slopes.Length - 1;

    public int Width => symmetry is null ? 22 : 16;

    public int Height => symmetry is not { } folds ? 10 : folds.Quadrants > 1 ? (4 * folds.Quadrants) + 1 : 7;

    public int Depth => symmetry is null ? 18 : 8;

    public int Slabs => symmetry is not { } folds ? 1 : folds.IsHanded ? 5 : 4;

    /// <summary>In all levels.</summary>
    public int Texels => Width * Height * Depth * Slabs * Count;

    /// <summary>The levels that suit the width of a set's highlight.</summary>
    public static LevelPlan For(StoredSet set)
    {
        double across = HighlightWidth(set, 0, 1),
            along = set.IsIsotropic ? across : HighlightWidth(set, 1, 0),
            width = Math.Min(along, across),
            sharp = Math.Min(SharpShare * width, SharpSlope);
        double[] wide = [.. Enumerable.Range(1 - WideLevels, WideLevels).Select(WideSlope)];
        double growth = Hypot(1, wide[0] / width);
        int steps = Math.Min((int)Math.Ceiling(Math.Log(growth, LargestGrowth)), MaxLevels - WideLevels + 1);
        IEnumerable<double> narrow = Enumerable
            .Range(1, steps - 1)
            .Select(step => width * Math.Sqrt(Math.Pow(growth, 2.0 * step / steps) - 1));
        return new(
            new((float)Hypot(along, sharp), (float)Hypot(across, sharp)),
            [.. narrow.Prepend(sharp).Concat(wide).Select(slope => (float)slope)],
            (set as StoredAnisotropicSet)?.Symmetry
        );
    }

    /// <summary>The highlight's widths in a level, of which 0 is the sharp one.</summary>
    public Vector2 WidthsAt(int level) =>
        Vector2.SquareRoot((widths * widths) + new Vector2((slopes[level] * slopes[level]) - (slopes[0] * slopes[0])));

    /// <summary>The fourth root of a Gaussian highlight's height in a level, as a share of the sharp one.</summary>
    public float HeightAt(int level)
    {
        Vector2 growth = WidthsAt(level) / widths;
        return 1 / MathF.Sqrt(MathF.Sqrt(growth.X * growth.Y));
    }

    // The tilt along (x, y) at which the highlight has fallen as far as a Gaussian does at one deviation.
    private static double HighlightWidth(StoredSet set, float x, float y)
    {
        double product = 1;
        foreach (float thetaD in (float[])[0.2f, 0.5f, 0.8f])
        {
            Vector3 toLight = new(y * MathF.Sin(thetaD), x * MathF.Sin(thetaD), MathF.Cos(thetaD));
            float Brightness(double tilt)
            {
                var (light, view) = NormalGrid.ToLocal((float)tilt * x, (float)tilt * y, toLight, set.Grain);
                return Vector3.Dot(set.Evaluate(light, view), Vector3.One);
            }

            double fallen = Math.Exp(-0.5) * Brightness(0),
                width = NarrowestHighlight;
            while (width < WidestSlope && Brightness(width) >= fallen)
            {
                width *= 1.05;
            }

            product *= width;
        }

        return Math.Cbrt(product);
    }

    private static double WideSlope(int step) => WidestSlope * Math.Pow(WideRatio, step);

    private static double Hypot(double x, double y) => Math.Sqrt((x * x) + (y * y));
}
