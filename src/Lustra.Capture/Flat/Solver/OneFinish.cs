using Lustra.Capture.Flat.Pictures;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// The maps of a sample with one roughness and one metalness. That is all that a single flash photograph can tell, as
/// it shows the highlight in one place only.
/// </summary>
/// <param name="Fit">The flash and the material's mean.</param>
/// <param name="Overview">The flash photograph, no wider than <see cref="FlashFit.Width"/>.</param>
/// <param name="Seen">The same at the size of the maps.</param>
/// <param name="Threads">How many threads to use.</param>
internal sealed record OneFinish(FlashFit Fit, FlashColors Overview, FlashColors Seen, int Threads)
{
    /// <summary>From the flash photograph alone, whose detail is taken for either colour or bumps.</summary>
    public Raster[] Alone()
    {
        float sum = Fit.Color.R + Fit.Color.G + Fit.Color.B;
        FlashRelief? relief = FlashRelief.Find(Fit, Overview, Overview.Shading(_ => sum));
        float hotSpot = relief is null ? Overview.HotSpot() : 0;
        Raster[] colors = relief is null ? FlashPaint.Flat(Seen, hotSpot) : FlashPaint.UnderBumps(Seen);
        PatchFill.Fill(colors, Threads);
        return Maps(FlashPaint.Settled(colors, Seen.Rings, hotSpot), relief, _ => sum);
    }

    /// <summary>With the colours of a photograph without flash, so that what they leave unexplained is bumps.</summary>
    public Raster[] With(RoomColors room, Shot shot)
    {
        // Where the hand moved, there is a margin that only the flash saw.
        Raster[] colors =
        [
            .. room.Of(shot).Zip(Seen.Colors, (own, other) => own.Zip(other, (a, b) => float.IsNaN(a) ? b : a)),
        ];
        PatchFill.Fill(colors, Threads);
        Raster sum = colors.Sum(),
            small = room.Small.Sum();
        return Maps(colors, FlashRelief.Find(Fit, Overview, Overview.Shading(i => small.Values[i])), i =>
            sum.Values[i]
        );
    }

    private Raster[] Maps(Raster[] colors, FlashRelief? relief, Func<int, float> sum)
    {
        Raster Even(float value) => colors[0].Map(_ => value);

        return
        [
            .. colors.Select(channel => channel.Map(value => MathF.Sqrt(MathF.Max(value, 0)))),
            Even(Fit.IsMetal ? 1 : 0),
            Even(relief?.Roughness ?? Fit.Roughness),
            .. relief?.Slopes(Seen.Shading(sum), Fit.Spot, Seen.Rings, Threads) ?? [Even(0), Even(0)],
        ];
    }
}
