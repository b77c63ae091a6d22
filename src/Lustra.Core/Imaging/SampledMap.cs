namespace Lustra.Imaging;

/// <summary>
/// A map that the renderer reads once for each hit, and hands over in <see cref="SurfacePoint.Sampled"/>. So it may
/// depend on more than one pair of texture coordinates.
/// </summary>
internal sealed class SampledMap(int slot, Rgb mean) : Texture(mean)
{
    public override RgbWide At(in SurfacePoint at) => at.Sampled is { } values ? values[slot] : new(Mean);
}
