namespace Lustra.Rendering.Skies;

/// <summary>
/// Finds the sources of a sky that are worth shading as lamps. web/src/core/sky/findLamps.ts is its twin.
/// </summary>
internal static class LampFinder
{
    public const int MaxLamps = 4;

    // A source is at least this many times as bright as the ambient light.
    private const double FirstLevel = 4;

    // A lamp earns its cost if its merit is this share of the light that stays in the map. Look-ups serve a wide source
    // better than a narrow one, so merit is power, and halves at this radius.
    private const double LeastMerit = 0.08,
        HalfMeritRadius = 0.15;

    /// <summary>
    /// Takes the lamps' light out of a latitude-longitude image, in place, and returns them, brightest first. The image
    /// is finite and not negative.
    /// </summary>
    public static SkyLamp[] TakeFrom(Image image)
    {
        var pixels = new SkyPixels(image);
        double total = pixels.PowerUpTo(double.PositiveInfinity),
            ambient = pixels.PowerUpTo(total / (4 * Math.PI));

        // A region that is no lamp may hold some at twice its level.
        IEnumerable<Dome> Search(IEnumerable<int> within, double level, byte depth) =>
            pixels
                .Regions(within, level, depth, LeastMerit * ambient * 0.5)
                .SelectMany(region =>
                    Dome.Fit(pixels, region, level) is { } dome ? [dome] : Search(region, 2 * level, (byte)(depth + 1))
                );

        List<Dome> chosen =
        [
            .. Search(Enumerable.Range(0, image.Data.Length), FirstLevel * ambient / (4 * Math.PI), 1)
                .OrderByDescending(Merit)
                .Take(MaxLamps),
        ];
        while (chosen.Count > 0 && Merit(chosen[^1]) < LeastMerit * (total - chosen.Sum(dome => dome.Power)))
        {
            chosen.RemoveAt(chosen.Count - 1);
        }

        return [.. chosen.OrderByDescending(dome => dome.Power).Select(dome => TakeOut(image, pixels, dome))];
    }

    private static double Merit(Dome dome) => dome.Power / (1 + (dome.Radius / HalfMeritRadius));

    // A pixel keeps its hue.
    private static SkyLamp TakeOut(Image image, SkyPixels pixels, Dome dome)
    {
        Rgb intensity = default;
        foreach (int pixel in dome.Region)
        {
            double kept = 1 - (dome.TakenFrom(pixels, pixel) / pixels.Radiance[pixel]);
            Rgb color = Rgb.From(image.Data[pixel]);
            intensity += color * (float)((1 - kept) * pixels.SolidAngle(pixel) / Math.PI);
            image.Data[pixel] = (color * (float)kept).ToVector4(1);
        }

        var (x, y, z) = dome.Center;
        return new(new((float)x, (float)y, (float)z), intensity, (float)dome.Radius);
    }
}
