namespace Lustra.Capture.Flat.Pictures;

/// <summary>
/// A photograph on another grid. A mean over clipped pixels and others is only a lower bound, although it lies under
/// white, so the clipping is resampled beside the colours.
/// </summary>
/// <param name="Picture">Alpha under a half marks what was not seen.</param>
/// <param name="Clipped">
/// The share of each pixel that was clipped in each channel, and in W in any; null if nothing was.
/// </param>
internal sealed record Resampled(Image Picture, Image? Clipped)
{
    /// <summary>Resamples both pictures alike.</summary>
    public Resampled Map(Func<Image, Image> resample) =>
        new(resample(Picture), Clipped is null ? null : resample(Clipped));
}
