namespace Lustra.Capture.Flat.Pictures;

/// <summary>
/// Estimates and removes uneven illumination, modelled as a quadratic plus radial terms about the picture's centre.
/// Variation of any other shape is kept as part of the material.
/// </summary>
internal static class EvenLight
{
    private const int Cells = 48,
        BroadTerms = 8;

    /// <summary>The three colour channels, with missing pixels filled by the channel's mean.</summary>
    public static Raster[] Channels(Shot shot)
    {
        Raster Channel(int c)
        {
            Raster raster = Raster.Of(shot.Width, shot.Height, i => MathF.Abs(shot[i][c]));
            float mean = raster.Values.Where(float.IsFinite).DefaultIfEmpty().Average();
            return raster.Map(value => float.IsFinite(value) ? value : mean);
        }

        return [Channel(0), Channel(1), Channel(2)];
    }

    /// <summary>The least-squares fit of the illumination model to a raster.</summary>
    public static Raster Trend(Raster raster) => Enlarged(Smoothed(Coarse(raster)), raster);

    /// <summary>How a raster with gaps departs from its mean, but for any spot in the middle.</summary>
    public static Raster Tilt(Raster raster)
    {
        Raster trend = Smoothed(CoarseKnown(raster), BroadTerms);
        float mean = trend.Mean();
        return Enlarged(trend.Map(value => value - mean), raster);
    }

    /// <summary>The gain that flattens a raster with gaps and keeps the mean of its middle, likewise.</summary>
    public static Raster Vignette(Raster light)
    {
        Raster coarse = CoarseKnown(light);
        float least = 0.1f * MathF.Abs(coarse.KnownMean()) + 1e-6f;
        Raster trend = Smoothed(coarse.Map(value => MathF.Log(MathF.Max(value, least))), BroadTerms);
        Raster gain = trend.Map(log => MathF.Exp(-log));
        Raster middle = coarse.Without(i => Terms(coarse, i)[3] > 0.35 * 0.35);
        float mean = (middle.KnownMean() + 1e-9f) / (middle.Zip(gain, (value, by) => value * by).KnownMean() + 1e-9f);
        return Enlarged(gain.Map(by => Math.Clamp(by * mean, 0.25f, 4)), light);
    }

    /// <summary>The paraboloid that fits a small raster best.</summary>
    public static Raster Paraboloid(Raster coarse) => Smoothed(coarse, count: 4);

    /// <summary>The per-pixel gain that flattens the illumination of a raster and keeps its mean.</summary>
    public static Raster Correction(Raster light)
    {
        Raster coarse = Coarse(light).Map(value => value + 1e-4f);
        float mean = coarse.Mean();

        // Fit in the log domain first, which follows a steep falloff, and then fit the remainder in linear values.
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

    /// <summary>The shot with its low-frequency brightness matched to that of another picture.</summary>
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
    /// Fits a paraboloid to the log brightness. Returns its drop from the centre to the corners, and the position of
    /// its peak in the sample's coordinates.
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
    /// How much the detail's gradients favour the radial direction about a point: 0 for a flat pattern, even an
    /// oriented one, and up to about 0.5 for bumps shaded by a light above that point.
    /// </summary>
    public static float Radiality(Raster detail, Vector2 place)
    {
        Raster smooth = detail.Blurred(1),
            across = smooth.Derivative(isAcross: true),
            down = smooth.Derivative(isAcross: false);
        Vector2 pixel =
            (place * new Vector2(detail.Width, -detail.Width)) + (new Vector2(detail.Width, detail.Height) / 2);

        // Squaring a direction as a complex number doubles its angle, so that opposite directions become equal.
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

    // A low-pass filter: the fitted trend plus the blurred residual.
    private static Raster Broad(Raster coarse)
    {
        Raster trend = Smoothed(coarse);
        return trend.Zip(coarse.Zip(trend, (a, b) => a - b).Blurred(0.08f * coarse.Width), (a, b) => a + b);
    }

    private static int StepFor(Raster raster) => (Math.Max(raster.Width, raster.Height) + Cells - 1) / Cells;

    private static Raster Coarse(Raster raster) => raster.Shrunk(StepFor(raster));

    private static Raster CoarseKnown(Raster raster)
    {
        Raster shares = Coarse(raster.Map(value => float.IsNaN(value) ? 0 : 1));
        return Coarse(raster.Or(0)).Zip(shares, (sum, known) => known > 0.3f ? sum / known : float.NaN);
    }

    private static Raster Enlarged(Raster coarse, Raster like) =>
        coarse.Enlarged(StepFor(like), like.Width, like.Height);

    // The basis functions at pixel i: a paraboloid, the rest of a quadratic, and then radial terms.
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
            Math.Pow(outward, 6),
            Math.Exp(-10 * outward),
            Math.Exp(-40 * outward),
            Math.Exp(-160 * outward),
        ];
    }

    // Least squares with slight ridge regularisation, since on a narrow picture the terms are nearly collinear.
    private static double[] Fitted(Raster raster, int terms)
    {
        var system = new SkylineSystem(terms);
        foreach (int i in Enumerable.Range(0, raster.Values.Length).Where(i => !float.IsNaN(raster.Values[i])))
        {
            system.AddRow(Terms(raster, i).AsSpan(..terms), raster.Values[i]);
        }

        return system.Damped(_ => 1e-7 * raster.Values.Length).Solve() ?? new double[terms];
    }

    // A spot in the middle counts only if it stands out from the pattern, as it might be a part of that.
    private static Raster Smoothed(Raster coarse)
    {
        Raster whole = Smoothed(coarse, Terms(coarse, 0).Length),
            broad = Smoothed(coarse, BroadTerms);
        float spot = whole.Zip(broad, (a, b) => (a - b) * (a - b)).Values.Max() + 1e-20f,
            pattern = coarse.Zip(whole, (a, b) => (a - b) * (a - b)).Mean(),
            share = 1 / (1 + MathF.Pow(5 * pattern / spot, 3));
        return broad.Zip(whole, (a, b) => float.Lerp(a, b, share));
    }

    private static Raster Smoothed(Raster coarse, int count)
    {
        double[] terms = Fitted(coarse, count);
        return Raster.Of(coarse.Width, coarse.Height, i => (float)Terms(coarse, i).Zip(terms, (a, b) => a * b).Sum());
    }
}
