namespace Lustra.Training;

/// <summary>
/// Samples for a fit, one in each lane: a light, a view, and the pixel <c>pi f cos</c> that the source gives there. The
/// weight is the fraction of all probe images, over all lights, that the sample stands for.
/// </summary>
internal struct TrainingPacket(Vector3Wide light, Vector3Wide view, RgbWide pixel, Wide weight)
{
    public Vector3Wide Light = light,
        View = view;
    public RgbWide Pixel = pixel;
    public Wide Weight = weight;

    /// <summary>The pixel under <see cref="ScoreCurve"/>.</summary>
    public RgbWide Mapped = ScoreCurve.Apply(pixel);

    /// <summary>Where a camera clipped, and the pixel is only a lower bound.</summary>
    public Mask IsClipped;

    /// <summary>Whether the pixels are under a white sky instead. The light is then the normal.</summary>
    public bool IsAlbedo;
}
