namespace Lustra.Training;

/// <summary>
/// Pairs of directions with the pixel that the source gives there, and the share of all probe images that each stands
/// for.
/// </summary>
internal struct TrainingPacket
{
    public Vector3Wide Light,
        View;
    public RgbWide Pixel,
        Mapped;
    public Wide Weight;

    /// <summary>Where a camera clipped, and the pixel is only a lower bound.</summary>
    public Mask IsClipped;

    /// <summary>Whether the pixels are under a white sky instead. The light is then the normal.</summary>
    public bool IsAlbedo;
}
