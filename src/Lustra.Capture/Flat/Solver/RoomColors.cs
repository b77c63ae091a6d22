using Lustra.Capture.Flat.Pictures;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// The base colour from an evenly lit photograph. The room's light and its reflection are unknown, so each channel
/// takes its mean and its contrast from the flash photograph.
/// </summary>
internal sealed class RoomColors
{
    private readonly FlashColors flash;
    private readonly (float Gain, float Offset)[] lines = new (float, float)[3];

    // What the flash shows and the room does not, as a share of the brightest channel.
    private readonly Raster misfit;

    /// <summary>Both are no wider than <see cref="FlashFit.Width"/>.</summary>
    public RoomColors(FlashColors flash, Shot shot)
    {
        this.flash = flash;
        misfit = new(shot.Width, shot.Height);
        float most = flash.Colors.Max(Gaps.KnownMean) + 1e-9f;
        Raster Clear(Raster raster) => raster.Without(i => flash.Glare.Values[i] > 1 && !flash.IsAllHighlight);
        for (int c = 0; c < 3; c++)
        {
            Raster room = Channel(shot, c),
                x = Band(room, flash.Colors[c]),
                y = Band(flash.Colors[c], room);
            var (mean, level) = (MathF.Max(Clear(flash.Colors[c]).KnownMean(), 0), room.KnownMean() + 1e-6f);
            float gain = Math.Clamp(
                Clear(x.Zip(y, (a, b) => a * b)).KnownMean() / (Clear(x).Variance() + 1e-12f),
                mean / level,
                (mean + MathF.Min(0.05f, 4 * mean)) / level
            );
            lines[c] = (gain, mean - (gain * level));
            misfit = misfit.Zip(y.Zip(x, (a, b) => a - (gain * b)), (sum, own) => sum + (own / (3 * most)));
        }

        Small = Of(shot);
    }

    /// <summary>The colours of the photograph that this was made with.</summary>
    public Raster[] Small { get; }

    /// <summary>The linear colours of that photograph at any size, NaN where it is missing.</summary>
    public Raster[] Of(Shot shot) =>
        [.. lines.Select((line, c) => Channel(shot, c).Map(value => (line.Gain * value) + line.Offset))];

    /// <summary>
    /// Whether the photographs give no sign that the finish follows the pattern. A matte sample must look alike in
    /// both. A gloss may glint, since its bumps show near the highlight alone, where classes cannot learn them.
    /// </summary>
    public bool HasOneFinish(float roughness)
    {
        Raster excess = Raster.Of(misfit.Width, misfit.Height, i =>
        {
            // The colour may be 1.5% off, the highlight a fifth, and the photograph half a level.
            float glare = flash.IsAllHighlight ? 0 : flash.Glare.Values[i],
                tolerance = 0.015f + (0.2f * glare) + (0.5f * (1 + glare) / flash.Levels.Values[i]);
            return MathF.Min(MathF.Pow(misfit.Values[i] / tolerance, 2), 9);
        });
        return roughness > 0.5f ? excess.KnownMean() < 0.3f : excess.KnownMean() < 2 && Following() < 0.12f;
    }

    private static Raster Channel(Shot shot, int c) => Raster.Of(shot.Width, shot.Height, i => MathF.Abs(shot[i][c]));

    // Without noise, JPEG's blocks and a little misalignment, and without uneven light.
    private Raster Band(Raster raster, Raster other)
    {
        Raster detail = raster.Without(i => float.IsNaN(other.Values[i]));
        detail = detail.Detail(flash.IsAllHighlight ? FlashColors.LobeDetail / 2 : 0.05f);
        return detail.Local(0.003f).Without(i => float.IsNaN(detail.Values[i]));
    }

    // The root mean square of the share of the highlight that the colour predicts. A rougher part is dimmer in the
    // middle and brighter outside, so the prediction may change with the radius.
    private float Following()
    {
        Raster[] pattern = Array.ConvertAll(Small, channel => Band(channel, misfit));
        float[] glares = flash.Rings.Means(i => flash.Glare.Values[i]);
        float reach = flash.IsAllHighlight ? 0.3f : flash.Rings.Reach(1, ring => glares[ring] > 0.1f);
        int[] pixels =
        [
            .. Enumerable
                .Range(0, misfit.Values.Length)
                .Where(i => flash.Rings.Radii.Values[i] < reach && !float.IsNaN(misfit.Values[i])),
        ];
        double[] Terms(int i) =>
            [
                .. pattern.SelectMany(channel =>
                    (double[])[channel.Values[i], channel.Values[i] * flash.Rings.Radii.Values[i] / reach]
                ),
            ];

        var system = new SkylineSystem(6);
        foreach (int i in pixels)
        {
            system.AddRow(
                Terms(i),
                Math.Clamp(misfit.Values[i] / (flash.IsAllHighlight ? 1 : flash.Glare.Values[i] + 0.1f), -2, 2)
            );
        }

        float[] weights = system.SolveWithRidge(0.01);
        return (float)
            Math.Sqrt(
                pixels.Select(i => Math.Pow(Terms(i).Zip(weights, (a, b) => a * b).Sum(), 2)).DefaultIfEmpty().Average()
            );
    }
}
