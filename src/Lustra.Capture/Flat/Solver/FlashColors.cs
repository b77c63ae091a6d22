using Lustra.Capture.Flat.Pictures;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// A flash photograph with the flash taken out. No real highlight or tone curve is just as modelled, so after the
/// <see cref="FlashFit"/> it also loses any ring about the highlight and any slope across the picture.
/// </summary>
internal sealed class FlashColors
{
    /// <summary>The radius, in widths of the picture, beyond which all that is not clipped is trusted.</summary>
    public const float WidestSpot = 0.2f;

    /// <summary>Where all is highlight, its shape would show in detail broader than this share of the width.</summary>
    public const float LobeDetail = 0.02f;

    private readonly Shot flash;
    private readonly Rgb gain;
    private readonly Raster body,
        highlight;

    public FlashColors(FlashFit fit, Shot flash)
    {
        var (width, height, color) = (flash.Width, flash.Height, fit.Color);
        (this.flash, gain, Rings) = (flash, fit.Rig.Gain(0), fit.RingsOn(width, height));
        (body, highlight) = fit.Parts(width, height);
        Glare = highlight.Zip(body, (white, own) => white / ((own * color.Max) + 1e-9f));
        IsAllHighlight = fit.IsMetal || Glare.Quantile(0.5f) > 0.7f;
        float[] clipped = Rings.Means(i => flash[i].IsFinite ? (flash[i].Min < 0 ? 1 : 0) : float.NaN),
            glares = Rings.Means(i => Glare.Values[i]);
        int blind = Enumerable.Range(0, Rings.Count).TakeWhile(ring => !(clipped[ring] < 0.3f) || ring < 2).Count();
        Core = MathF.Max(
            clipped[..blind].Any(share => share >= 0.3f) ? 1.2f * Rings.OuterRadius(blind - 1) : 0,
            IsAllHighlight ? 0 : Rings.Reach(WidestSpot, ring => glares[ring] > 4)
        );
        Levels = body.Zip(highlight, (own, white) => 128 * MathF.Sqrt(gain.Max * ((own * color.Max) + white)));

        // The hue of a black is that of the camera's last few levels, so it fades to grey.
        float hue = Math.Clamp((color.Max - 0.01f) / 0.03f, 0, 1);
        Rgb tone = (color * hue) + new Rgb(color.Luminance * (1 - hue));
        Raster Relative(int c)
        {
            float Expected(int i) => (body.Values[i] * color[c]) + highlight.Values[i];
            Raster ratio = Raster.Of(width, height, i => (Seen(i, c) + Toe) / (Expected(i) + Toe));
            return ratio.Zip(ratio.Local(LobeDetail), (own, mean) => tone[c] * own / mean);
        }

        Raster Under(int c) => Raster.Of(width, height, i => (Seen(i, c) - highlight.Values[i]) / body.Values[i]);

        if (IsAllHighlight)
        {
            Colors = [Relative(0), Relative(1), Relative(2)];
            return;
        }

        Colors = [Under(0), Under(1), Under(2)];
        RemoveSlope();
        RemoveRings();
        RemoveGlints();
        RemoveSlope();
        RemoveClouds();
    }

    public Rings Rings { get; }

    /// <summary>The linear base colour, NaN where it is hidden or within the <see cref="Core"/>.</summary>
    public Raster[] Colors { get; }

    /// <summary>The white highlight over the brightest channel of what lies under it.</summary>
    public Raster Glare { get; }

    /// <summary>About how many levels of eight bits a pixel would gain for a unit of log brightness.</summary>
    public Raster Levels { get; }

    /// <summary>The radius within which the highlight is clipped, or drowns the colour.</summary>
    public float Core { get; }

    /// <summary>Whether the sample is a metal, or so black that little but its highlight is seen.</summary>
    public bool IsAllHighlight { get; }

    // A pedestal, which keeps the noise of black corners from being amplified.
    private float Toe => 0.002f / gain.Max;

    /// <summary>
    /// The logarithm of how much brighter each pixel is than a flat sample would be whose channels have this sum.
    /// </summary>
    public Raster Shading(Func<int, float> sum) =>
        Raster.Of(flash.Width, flash.Height, i =>
            MathF.Log(
                (Seen(i, 0) + Seen(i, 1) + Seen(i, 2) + (3 * Toe))
                    / ((body.Values[i] * MathF.Max(sum(i), 0)) + (3 * (highlight.Values[i] + Toe)))
            )
        );

    /// <summary>The radius within which the highlight's own texture is far livelier than the sample's colour.</summary>
    public float HotSpot()
    {
        Raster sum = Colors.Sum(),
            far = sum.Without(i => Rings.Radii.Values[i] < WidestSpot && Glare.Values[i] > 0.05f);
        float variance = far.Variance(),
            usual = far.Detail(0.02f).Spread();
        Raster detail = sum.Detail(0.02f);
        float[] spreads = Rings.Smoothed(Rings.Spreads(detail)),
            powers = Rings.Means(i => detail.Values[i] * detail.Values[i]),
            glares = Rings.Means(i => Glare.Values[i]);
        bool IsLively(int ring) =>
            spreads[ring] > 1.4f * usual && (spreads[ring] * spreads[ring]) - (usual * usual) > 0.2f * variance;

        // Sparse glints leave the median as it is.
        bool IsSpoilt(int ring) => glares[ring] > 0.1f && (IsLively(ring) || powers[ring] > 3 * variance);

        // The rim of such a texture fades slowly, so all that the highlight reaches goes with it.
        float spoilt = IsAllHighlight ? 0 : Rings.Reach(WidestSpot, IsSpoilt),
            reach = Rings.Reach(WidestSpot, ring => glares[ring] > 0.1f);
        return MathF.Max(1.15f * Core, MathF.Min(1.7f * spoilt, reach));
    }

    private float Seen(int pixel, int c) =>
        Rings.Radii.Values[pixel] < Core ? float.NaN : MathF.Abs(flash[pixel][c]) / gain[c];

    private Raster Clear(Raster raster) => raster.Without(i => Glare.Values[i] > 1);

    private void RemoveSlope()
    {
        Raster vignette = EvenLight.Vignette(Clear(Colors.Sum()));
        for (int c = 0; c < 3; c++)
        {
            // A tone curve changes the hue with the brightness.
            Raster even = Colors[c].Zip(vignette, (value, by) => value * by);
            Colors[c] = even.Zip(EvenLight.Tilt(Clear(even)), (value, tilt) => value - tilt);
        }
    }

    // A ring is removed only as far as the highlight or the beam can have caused it, and the pattern cannot.
    private void RemoveRings()
    {
        float most = Colors.Max(channel => MathF.Abs(Clear(channel).KnownMean()));
        for (int c = 0; c < 3; c++)
        {
            Raster channel = Colors[c];
            float mean = Clear(channel).KnownMean(),
                doubt = 0.8f * MathF.Sqrt(channel.Without(i => Glare.Values[i] > 0.3f).Local(0.01f).Variance());
            Raster offsets = Rings.Draw(Rings.Offsets(i => channel.Values[i] - mean, doubt));
            Colors[c] = Raster.Of(channel.Width, channel.Height, i =>
            {
                float limit = most * (0.03f + Glare.Values[i]);
                return channel.Values[i] - Math.Clamp(offsets.Values[i], -limit, limit);
            });
        }
    }

    // Bumps break a highlight up into a white texture, which leaves a coloured sample's chroma as it is (Shafer 1985).
    // So the rest is toned down on each ring to what the sample has far from the highlight.
    private void RemoveGlints()
    {
        Vector3 mean = new([.. Colors.Select(channel => Clear(channel).KnownMean())]),
            chroma = mean - new Vector3(Vector3.Sum(mean) / 3);
        if (chroma.Length() < 0.25f * mean.Length())
        {
            return;
        }

        Vector3 toShare = chroma / (chroma.LengthSquared() + 1e-12f);
        Raster share = Raster.Of(flash.Width, flash.Height, i => Vector3.Dot(Colors.At(i), toShare));
        for (int c = 0; c < 3; c++)
        {
            Raster channel = Colors[c],
                rest = channel.Zip(share, (value, by) => value - (by * mean[c]));
            float usual = rest.Without(i => Glare.Values[i] > 0.03f && Rings.Radii.Values[i] < 0.35f).Spread();
            Raster excess = Rings.Draw([
                .. Rings.Smoothed(Rings.Spreads(rest)).Select(spread => MathF.Max(1 - (usual / (spread + 1e-9f)), 0)),
            ]);
            Colors[c] = Raster.Of(rest.Width, rest.Height, i =>
            {
                float most = mean.Length() * Glare.Values[i];
                return channel.Values[i] - Math.Clamp(rest.Values[i] * excess.Values[i], -most, 3 * most);
            });
        }
    }

    // Broad changes are taken for an uneven beam if they are faint, and for a pattern if they are strong.
    private void RemoveClouds()
    {
        const float Breadth = 0.03f,
            Faint = 0.05f;
        float[] means = Array.ConvertAll(Colors, Gaps.KnownMean);
        Raster[] clouds =
        [
            .. Colors.Select(
                (channel, c) =>
                    channel.Zip(channel.Detail(Breadth).Detail(Breadth), (own, fine) => own - fine - means[c])
            ),
        ];
        float limit = Faint * MathF.Sqrt(means.Average(mean => mean * mean)) + 1e-9f,
            power = clouds.Average(cloud => cloud.Map(value => value * value).KnownMean()),
            share = 1 / (1 + MathF.Pow(power / (limit * limit), 3));
        for (int c = 0; c < 3; c++)
        {
            Colors[c] = Colors[c]
                .Zip(clouds[c], (value, cloud) => value - (share * Math.Clamp(cloud, -3 * limit, 3 * limit)));
        }
    }
}
