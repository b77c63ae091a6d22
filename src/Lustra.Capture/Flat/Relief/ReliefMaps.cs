using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Capture.Flat.Relief;

/// <summary>The maps that follow from the normals.</summary>
/// <param name="Heights">Black is the lowest and white the highest; a plane is mid-grey.</param>
/// <param name="Depth">From black to white, in widths of the sample.</param>
/// <param name="Occlusion">Linear.</param>
internal sealed record ReliefMaps(L16[] Heights, float Depth, L8[] Occlusion)
{
    // In widths of the sample. Less is the rounding of the normals, and is not stretched over the range.
    private const float LeastDepth = 1e-5f;

    public static ReliefMaps Of(HeightField field, int threads)
    {
        Raster heights = field.Heights;
        float low = heights.Values.Min(),
            span = heights.Values.Max() - low;
        bool isPlane = span < LeastDepth * heights.Width;
        L16 Level(float height) => new((ushort)((ushort.MaxValue * (isPlane ? 0.5f : (height - low) / span)) + 0.5f));
        return new(
            Array.ConvertAll(heights.Values, Level),
            isPlane ? 0 : span / heights.Width,
            Relief.Occlusion.Of(field, threads)
        );
    }
}
