using Lustra.Imaging;

namespace Lustra.Capture.Flat.Pictures;

/// <summary>
/// Finds and removes the changes across a picture that light makes: a slope, a saddle, and rings about the middle.
/// Blotches of any other shape are kept as the material's own.
/// </summary>
internal static class EvenLight
{
    private const int Cells = 48;

    /// <summary>Red, green and blue, with the mean where nothing was seen.</summary>
    public static Raster[] Channels(Shot shot) =>
        [
            .. Enumerable
                .Range(0, 3)
                .Select(c =>
                {
                    Raster raster = Raster.Of(shot.Width, shot.Height, i => MathF.Abs(shot[i][c]));
                    float mean = raster.Values.Where(float.IsFinite).DefaultIfEmpty().Average();
                    return raster.Map(value => float.IsFinite(value) ? value : mean);
                }),
        ];

    /// <summary>The part of a raster that light may have made.</summary>
    public static Raster Trend(Raster raster) => Enlarged(Smoothed(Coarse(raster)), raster);

    /// <summary>The paraboloid that fits a small raster best.</summary>
    public static Raster Paraboloid(Raster coarse) => Smoothed(coarse, count: 4);

    /// <summary>The factor that brings a raster of light to the same mean all over.</summary>
    public static Raster Correction(Raster light)
    {
        Raster coarse = Coarse(light).Map(value => value + 1e-4f);
        float mean = coarse.Mean();

        // The first round follows a steep falloff in the logarithm, and the second evens the mean itself.
        Raster factor = Smoothed(coarse.Map(MathF.Log)).Map(log => mean / MathF.Exp(log));
        factor = factor.Zip(Smoothed(coarse.Zip(factor, (a, b) => a * b)), (by, left) =>
            by * mean / MathF.Max(left, mean / 2)
        );
        return Enlarged(factor, light);
    }

    /// <summary>The raster with the same mean and contrast all over.</summary>
    public static Raster Standardized(Raster raster)
    {
        Raster detail = raster.Zip(Trend(raster), (value, trend) => value - trend);
        return detail.Zip(Correction(detail.Map(value => value * value)), (value, by) => value * MathF.Sqrt(by));
    }

    /// <summary>The shot, with its broad brightness made that of another picture.</summary>
    public static Shot Matched(Shot shot, Image target)
    {
        Raster Sums(Func<int, Rgb> color) =>
            Coarse(
                Raster.Of(shot.Width, shot.Height, i =>
                    shot[i].Min >= 0 && color(i) is var value ? value.R + value.G + value.B + 1e-4f : 1e-4f
                )
            );

        Raster logRatio = Sums(i => Rgb.From(target.Data[i])).Zip(Sums(i => shot[i]), (a, b) => MathF.Log(a / b)),
            factor = Enlarged(Broad(logRatio).Map(MathF.Exp), new(shot.Width, shot.Height));
        return shot.Times(i => new(factor.Values[i]));
    }

    /// <summary>
    /// The paraboloid that fits the logarithm of the brightness: by how much it falls from the middle to the corners,
    /// and where its top is, as a place on the sample.
    /// </summary>
    public static (float Fall, Vector2 Top) Falloff(Image picture)
    {
        Raster coarse = Coarse(Raster.Lightness(picture)).Map(root => 2 * MathF.Log(root + 0.01f));
        double[] terms = Fitted(coarse, terms: 4);
        float aspect = (float)picture.Height / picture.Width;
        return (
            (float)-terms[3] * (1 + (aspect * aspect)) / 4,
            new Vector2((float)terms[1], (float)-terms[2]) / MathF.Max((float)(-2 * terms[3]), 0.1f)
        );
    }

    /// <summary>
    /// How much more the detail changes toward a point than across that way: 0 for a flat pattern, whatever its grain,
    /// and up to about a half for the shading of bumps under a light above that point.
    /// </summary>
    public static float Radiality(Raster detail, Vector2 place)
    {
        Raster smooth = detail.Blurred(1),
            across = smooth.Derivative(isAcross: true),
            down = smooth.Derivative(isAcross: false);
        Vector2 pixel =
            (place * new Vector2(detail.Width, -detail.Width)) + (new Vector2(detail.Width, detail.Height) / 2);

        // As doubled angles, in which opposite directions are one.
        Complex grain = 0,
            rays = 0,
            both = 0;
        double power = 1e-12;
        for (int i = 0; i < detail.Values.Length; i++)
        {
            Complex slope = new(across.Values[i], down.Values[i]),
                ray = new((i % detail.Width) - pixel.X, (i / detail.Width) - pixel.Y);
            (slope, ray) = (slope * slope, Complex.Conjugate(ray * ray) / ((ray * ray).Magnitude + 1));
            (grain, rays, both, power) = (grain + slope, rays + ray, both + (slope * ray), power + slope.Magnitude);
        }

        return (float)((both - (grain * rays / detail.Values.Length)).Real / power);
    }

    // The trend, and blotches too.
    private static Raster Broad(Raster coarse)
    {
        Raster trend = Smoothed(coarse);
        return trend.Zip(coarse.Zip(trend, (a, b) => a - b).Blurred(0.08f * coarse.Width), (a, b) => a + b);
    }

    private static int StepFor(Raster raster) => (Math.Max(raster.Width, raster.Height) + Cells - 1) / Cells;

    private static Raster Coarse(Raster raster) => raster.Shrunk(StepFor(raster));

    private static Raster Enlarged(Raster coarse, Raster like) =>
        coarse.Enlarged(StepFor(like), like.Width, like.Height);

    // A paraboloid, then the rest of a quadratic, then rings about the middle.
    private static double[] Terms(Raster raster, int i)
    {
        double x = ((i % raster.Width) + 0.5 - (raster.Width / 2.0)) / raster.Width,
            y = ((i / raster.Width) + 0.5 - (raster.Height / 2.0)) / raster.Width,
            squared = (x * x) + (y * y),
            outward = 4 * squared / (1 + Math.Pow((double)raster.Height / raster.Width, 2));
        return
        [
            1,
            x,
            y,
            squared,
            x * y,
            x * x,
            outward * outward,
            Math.Exp(-10 * outward),
            Math.Exp(-40 * outward),
            Math.Exp(-160 * outward),
            Math.Pow(outward, 6),
        ];
    }

    // With a slight ridge, as a narrow picture cannot tell all the terms apart.
    private static double[] Fitted(Raster raster, int terms)
    {
        var system = new SkylineSystem(terms);
        for (int i = 0; i < raster.Values.Length; i++)
        {
            system.AddRow(Terms(raster, i).AsSpan(..terms), raster.Values[i]);
        }

        return system.Damped(_ => 1e-7 * raster.Values.Length).Solve() ?? new double[terms];
    }

    private static Raster Smoothed(Raster coarse) => Smoothed(coarse, Terms(coarse, 0).Length);

    private static Raster Smoothed(Raster coarse, int count)
    {
        double[] terms = Fitted(coarse, count);
        return Raster.Of(coarse.Width, coarse.Height, i => (float)Terms(coarse, i).Zip(terms, (a, b) => a * b).Sum());
    }
}
