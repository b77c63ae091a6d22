using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Relief;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// Shape from the shading of one flash photograph. A pixel is brighter if it leans toward the flash, so its detail is
/// the slope along the ray from the highlight. That alone would leave ridges round the highlight, so the slope across
/// the ray is found by projecting onto surfaces, in rounds. They end when the relief favours neither direction, as more
/// would draw streaks along the rays.
/// </summary>
/// <param name="Roughness">What is left of the fit's when the bumps' part is taken out.</param>
/// <param name="Gain">The bumps' slope over their contrast in the photograph.</param>
internal sealed record FlashRelief(float Roughness, float Gain)
{
    /// <summary>In widths of the picture. Anything broader is colour.</summary>
    public const float Broadest = 1 / 48f;

    // Within this radius the flash is too nearly overhead: a bump is darker whichever way it leans.
    private const float Blind = 0.13f;

    private const int MostRounds = 16;

    // Overshooting halves the number of rounds, and converges below 2.
    private const float Relaxation = 1.8f;

    /// <summary>Null unless the detail's direction turns about the highlight, as that of shaded bumps does.</summary>
    public static FlashRelief? Find(FlashFit fit, FlashColors seen, Raster shading)
    {
        var (rings, detail) = (seen.Rings, shading.Detail(Broadest));
        float contrast = detail.Spread(),
            radiality = EvenLight.Radiality(Evened(detail, rings).Or(0), fit.Spot);

        // The steps of eight bits and of JPEG's blocks make rings too, but faint ones.
        if (radiality < 0.18f || detail.Zip(seen.Levels, (value, levels) => value * levels).Spread() < 2)
        {
            return null;
        }

        const float Tilt = 0.01f;
        Raster Brightness(float tilt)
        {
            var (body, highlight) = fit.Parts(detail.Width, detail.Height, tilt);
            return body.Zip(highlight, (own, white) => (own * Vector3.Sum(fit.Color.ToVector3()) / 3) + white);
        }

        Raster rate = Brightness(Tilt)
            .Zip(Brightness(0), (tilted, level) => MathF.Abs(MathF.Log(tilted / level)) / Tilt);

        // Slopes of deviation s add about 2 s^2 to alpha^2. The finish keeps at least 40% of that.
        float alpha = fit.Roughness * fit.Roughness,
            slope = MathF.Min(contrast / rate.Quantile(0.5f), MathF.Min(0.55f * alpha, 0.25f));
        return new(MathF.Pow((alpha * alpha) - (2 * slope * slope), 0.25f), slope / contrast);
    }

    /// <summary>The slopes x / z and y / z, which are from elsewhere where the shading says nothing.</summary>
    public Raster[] Slopes(Raster shading, Vector2 spot, Rings rings, int threads)
    {
        bool IsHidden(int i) => float.IsNaN(shading.Values[i]) || rings.Radii.Values[i] < Blind;

        Raster detail = shading.Detail(Broadest);
        Raster[] heights =
        [
            Balanced(Heights(Evened(detail, rings), spot, threads), IsHidden, threads).Without(IsHidden),
        ];
        PatchFill.Fill(heights, threads);
        Raster[] rises = Rises(heights[0]);
        float factor = Gain * detail.Spread() / (MathF.Sqrt(rises.Average(Gaps.Variance)) + 1e-9f);
        return [rises[0].Map(rise => -factor * rise), rises[1].Map(rise => factor * rise)];
    }

    private static Raster[] Rises(Raster raster) =>
        [raster.Derivative(isAcross: true), raster.Derivative(isAcross: false)];

    // Ridges that point at the flash come out too low. So each part's slopes are bent until their second moments J are
    // those of the whole, K, by adding (K - J) / trace(K + J) of them, a few times over.
    private static Raster Balanced(Raster heights, Func<int, bool> isHidden, int threads)
    {
        for (int round = 0; round < 5; round++)
        {
            Raster[] rises = Rises(heights);
            Raster Moment(int a, int b) => rises[a].Zip(rises[b], (p, q) => p * q).Without(isHidden).Local(0.035f);

            Raster[] local = [Moment(0, 0), Moment(0, 1), Moment(1, 1)];
            Vector3 whole = new(local[0].Mean(), local[1].Mean(), local[2].Mean());
            Vector2 Change(int i)
            {
                Vector3 own = local.At(i),
                    lack = 2.5f * (whole - own) / (whole.X + whole.Z + own.X + own.Z + 1e-12f);
                return (new Vector2(lack.X, lack.Y) * rises[0].Values[i])
                    + (new Vector2(lack.Y, lack.Z) * rises[1].Values[i]);
            }

            heights = heights.Zip(Integral(heights, Change, threads), (height, change) => height + change);
        }

        return heights;
    }

    private static Raster Integral(Raster like, Func<int, Vector2> rise, int threads) =>
        HeightField.Integrate(like.Width, like.Height, rise, rowPitch: 1, tiles: false, threads).Heights;

    // The same contrast all over, with glints tamed.
    private static Raster Evened(Raster detail, Rings rings)
    {
        Raster even = detail.Zip(rings.Draw(Rings.Smoothed(rings.Spreads(detail))), (value, by) =>
            value / (by + 1e-4f)
        );
        even = even.Map(value => 2.5f * MathF.Tanh(value / 2.5f));
        return even.Zip(even.Map(value => value * value).Local(0.06f), (value, power) =>
            value / MathF.Sqrt(power + 0.05f)
        );
    }

    // Each round sets the rise along the rays to the shading, and takes the nearest surface.
    private static Raster Heights(Raster shading, Vector2 spot, int threads)
    {
        var (width, height) = (shading.Width, shading.Height);
        Raster heights = new(width, height);
        var rises = new Vector2[width * height];
        for (int round = 0; round < MostRounds && (round < 4 || EvenLight.Radiality(heights, spot) > 0.02f); round++)
        {
            var (across, down) = (heights.Derivative(isAcross: true), heights.Derivative(isAcross: false));
            for (int i = 0; i < rises.Length; i++)
            {
                Vector2 ray = (TexelGrid.PlaceOf(i, width, height) - spot) * new Vector2(1, -1),
                    rise = new(across.Values[i], down.Values[i]);
                ray /= ray.Length() + 1e-9f;
                rises[i] = float.IsNaN(shading.Values[i])
                    ? rise
                    : rise + (ray * (Relaxation * (shading.Values[i] - Vector2.Dot(rise, ray))));
            }

            heights = Integral(heights, i => rises[i], threads);
        }

        return heights.Detail(Broadest);
    }
}
