using Lustra.Imaging;

namespace Lustra.Tests.Support;

internal static class Pictures
{
    /// <summary>Saves an image painted by a function of the pixel's centre, from (0, 0) at the top left to (1, 1). Bitmaps are sRGB-encoded.</summary>
    public static string Paint(string path, int width, int height, Func<float, float, Rgb> color)
    {
        var image = new Image(width, height, hasAlpha: false) { IsDisplayReady = true };
        for (int i = 0; i < image.Pixels.Length; i++)
        {
            image.Pixels[i] = color(((i % width) + 0.5f) / width, ((i / width) + 0.5f) / height).ToVector4(1);
        }

        image.Save(path);
        return path;
    }

    /// <summary>Saves a bitmap whose levels, from 0 to 1, are the function's values.</summary>
    public static string PaintLevels(string path, int width, int height, Func<float, float, Rgb> levels) =>
        Paint(path, width, height, (x, y) => levels(x, y).Map(Srgb.ToLinear));
}
