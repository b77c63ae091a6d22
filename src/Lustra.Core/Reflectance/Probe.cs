namespace Lustra.Reflectance;

/// <summary>
/// The ball on which materials are scored: a unit sphere with exact normals that exactly fills a square frame, seen
/// orthographically along -Z with one sample at each pixel's centre.
/// </summary>
internal static class Probe
{
    /// <summary>The normals at one packet of pixels in a row, and which of them lie in the disc.</summary>
    public static Vector3Wide Normals(int size, int column, int row, out Mask inside)
    {
        Wide x = (Counting(column + 0.5f) * (2f / size)) - 1,
            y = new(1 - ((row + 0.5f) * (2f / size)));
        Wide depthSquared = 1 - (x * x) - (y * y);
        inside = depthSquared > 0;
        return new(x, y, SafeSqrt(depthSquared));
    }

    /// <summary>
    /// The frame at those normals. Tangents run around the vertical axis, like the grain of a turned ball.
    /// </summary>
    public static Frame FrameAt(in Vector3Wide normal) => Frame.About(normal, new(normal.Z, Wide.Zero, -normal.X));

    /// <summary>The pixels under a directional light of intensity 1.</summary>
    public static RgbWide Shade(Brdf brdf, in Frame frame, Vector3 toLight) =>
        brdf.Shade(frame.ToLocal(new(toLight)), frame.ToLocal(new(Vector3.UnitZ)), default) * Pi;

    /// <summary>The whole image, transparent outside the disc.</summary>
    public static Image Render(Brdf brdf, int size, Vector3 toLight, int threads)
    {
        var image = new Image(size, size, hasAlpha: true);
        Workers.For(size, threads, row =>
        {
            for (int column = 0; column < size; column += Lanes)
            {
                Vector3Wide normal = Normals(size, column, row, out Mask inside);
                RgbWide pixels = Any(inside) ? Shade(brdf, FrameAt(normal), toLight) : default;
                for (int lane = 0; lane < Math.Min(Lanes, size - column); lane++)
                {
                    image.Row(row)[column + lane] = inside[lane] != 0 ? pixels[lane].ToVector4(1) : default;
                }
            }
        });
        return image;
    }
}
