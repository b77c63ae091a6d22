using System.Text.Json.Nodes;
using Lustra.Geometry;
using Lustra.Geometry.Readers.Gltf;
using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Products.Tracing;

/// <summary>
/// A texture as one reference to it reads it: through its coordinates, its transform and its sampler.
/// </summary>
internal sealed class GltfMap(Texels texels, JsonNode reference, JsonNode? sampler, bool isColor)
{
    private const int Nearest = 9728,
        ClampToEdge = 33071,
        MirroredRepeat = 33648;

    private static readonly float[] Data = [.. Enumerable.Range(0, 256).Select(level => level / 255f)],
        Colors = Array.ConvertAll(Data, Srgb.ToLinear);

    private readonly float[] curve = isColor ? Colors : Data;
    private readonly Matrix3x2 toTexels = reference.UvTransform() * Matrix3x2.CreateScale(texels.Width, texels.Height);
    private readonly bool isNearest = (int?)sampler?["magFilter"] == Nearest;
    private readonly int? wrapU = (int?)sampler?["wrapS"],
        wrapV = (int?)sampler?["wrapT"];

    public bool IsOnSecondUvs { get; } = reference.UvSet() > 0;

    public bool HasAlpha => texels.HasAlpha;

    /// <summary>Linear, with straight alpha.</summary>
    public Vector4 At(in VertexPaint paint)
    {
        Vector2 place = Vector2.Transform(IsOnSecondUvs ? paint.SecondUv : paint.FirstUv, toTexels);
        place = float.IsFinite(place.X + place.Y) ? Vector2.Clamp(place, new(-1e9f), new(1e9f)) : default;
        if (isNearest)
        {
            return Texel((int)MathF.Floor(place.X), (int)MathF.Floor(place.Y));
        }

        place -= new Vector2(0.5f);
        var (x, y) = ((int)MathF.Floor(place.X), (int)MathF.Floor(place.Y));
        return Vector4.Lerp(
            Vector4.Lerp(Texel(x, y), Texel(x + 1, y), place.X - x),
            Vector4.Lerp(Texel(x, y + 1), Texel(x + 1, y + 1), place.X - x),
            place.Y - y
        );
    }

    private static int Wrap(int i, int size, int? mode)
    {
        if ((uint)i < size || mode == ClampToEdge)
        {
            return Math.Clamp(i, 0, size - 1);
        }

        int twice = ((i % (2 * size)) + (2 * size)) % (2 * size);
        return twice < size ? twice : mode == MirroredRepeat ? (2 * size) - 1 - twice : twice - size;
    }

    private Vector4 Texel(int x, int y)
    {
        Rgba32 texel = texels[Wrap(x, texels.Width, wrapU), Wrap(y, texels.Height, wrapV)];
        return new(curve[texel.R], curve[texel.G], curve[texel.B], Data[texel.A]);
    }
}
