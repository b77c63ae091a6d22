namespace Lustra.Training;

/// <summary>
/// Samples for a fit, one in each lane: a light, a view, and the pixel <c>pi f cos</c> that the source gives there. The
/// weight is the fraction of all probe images, over all lights, that the sample stands for.
/// </summary>
internal struct TrainingPacket
{
    public Vector3Wide Light,
        View;
    public RgbWide Pixel;

    /// <summary>The pixel under <see cref="ScoreCurve"/>.</summary>
    public RgbWide Mapped;
    public Wide Weight;

    /// <summary>Where a camera clipped, and the pixel is only a lower bound.</summary>
    public Mask IsClipped;

    /// <summary>Whether the pixels are under a white sky instead. The light is then the normal.</summary>
    public bool IsAlbedo;
}
