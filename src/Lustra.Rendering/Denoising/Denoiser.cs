namespace Lustra.Rendering.Denoising;

/// <summary>
/// Denoises a render by weighted first-order regression on its normals and albedo, with the weights of non-local means
/// (Bitterli et al. 2016; Rousselle et al. 2012). Detail that those features predict, such as a texture or a bump, is
/// kept. Other detail that exceeds the noise, such as a highlight, is averaged only with similar pixels.
/// </summary>
internal static class Denoiser
{
    // The pilot pass only yields cleaner weights for the main pass, which filters the noisy image again. The broad pass
    // has wider taps, and removes the low-frequency blotches that remain.
    private static readonly FilterPass Pilot = new(Radius: 3, Spacing: 1, Falloff: 1, Slack: 1, Tolerance: 1),
        Main = new(Radius: 4, Spacing: 1, Falloff: 0.5f, Slack: 1.5f, Tolerance: 2),
        Broad = new(Radius: 3, Spacing: 3, Falloff: 0.5f, Slack: 1, Tolerance: 1.5f);

    /// <summary>
    /// Filters in place. Without maps only the albedo's first component varies, so the others are not used as features.
    /// </summary>
    public static void Run(Image image, Guide[] guides, bool hasMaps, int threads, ProgressScope progress)
    {
        int channels = image.HasAlpha ? 4 : 3;
        Planes features = new(image.Width, image.Height, hasMaps ? 8 : 5),
            noisy = new(image.Width, image.Height, channels + 1),
            filtered = new(image.Width, image.Height, channels + 1),
            spare = new(image.Width, image.Height, channels + 1);
        var curve = new HighlightCurve(image);
        for (int i = 0; i < guides.Length; i++)
        {
            guides[i].Variance *= curve.Scale(image.Data[i]) * curve.Scale(image.Data[i]);
            image.Data[i] = curve.Compress(image.Data[i]);
        }

        Workers.For(image.Height, threads, y => Spread(image, guides, y, features, noisy));
        noisy.ExtendBorder();
        (FilterPass Pass, Planes Guide, Planes Source, Planes Target)[] passes =
        [
            (Pilot, noisy, noisy, spare),
            (Main, spare, noisy, filtered),
            (Broad, filtered, filtered, spare),
        ];
        for (int i = 0; i < passes.Length; i++)
        {
            var (pass, guide, source, target) = passes[i];
            Workers.For(
                image.Height,
                threads,
                () => new Regression(pass, features, guide, source, curve.Typical),
                (y, regression) => regression.FilterLine(y, target)
            );
            target.ExtendBorder();
            progress.Report((i + 1.0) / passes.Length);
        }

        Workers.For(image.Height, threads, y => Gather(spare, y, curve, image));
    }

    private static void Spread(Image image, Guide[] guides, int y, Planes features, Planes colors)
    {
        for (int x = 0, pixel = y * image.Width; x < image.Width; x++, pixel++)
        {
            // Feature 0 is a mask: 1 inside the image, and 0 in the margin.
            features[x, y] = 1;
            for (int i = 1; i < features.Count; i++)
            {
                features[x, y, i] = i <= 3 ? guides[pixel].Normal[i - 1] : guides[pixel].Albedo[i - 4];
            }

            for (int channel = 0; channel < colors.Count - 1; channel++)
            {
                colors[x, y, channel] = image.Data[pixel][channel];
            }

            colors[x, y, colors.Count - 1] = SmoothVariance(guides, x, y, image.Width, image.Height);
        }
    }

    // A variance from few samples is itself noisy, so it is blurred over 3 x 3 pixels.
    private static float SmoothVariance(Guide[] guides, int x, int y, int width, int height)
    {
        float sum = 0,
            total = 0;
        for (int row = Math.Max(y - 1, 0); row <= Math.Min(y + 1, height - 1); row++)
        {
            for (int column = Math.Max(x - 1, 0); column <= Math.Min(x + 1, width - 1); column++)
            {
                float weight = (column == x ? 2 : 1) * (row == y ? 2 : 1);
                (sum, total) = (sum + (weight * guides[(row * width) + column].Variance), total + weight);
            }
        }

        return MathF.Max(sum / total, guides[(y * width) + x].Variance / 2);
    }

    private static void Gather(Planes colors, int y, HighlightCurve curve, Image image)
    {
        Span<Vector4> row = image.Row(y);
        for (int x = 0; x < row.Length; x++)
        {
            Vector4 color = new(
                colors[x, y, 0],
                colors[x, y, 1],
                colors[x, y, 2],
                image.HasAlpha ? MathF.Min(colors[x, y, 3], 1) : 1
            );

            // A pixel so bright that the filter overflowed keeps its noisy value.
            color = curve.Expand(color);
            row[x] = float.IsFinite(Vector4.Sum(color)) ? color : curve.Expand(row[x]);
        }
    }
}
