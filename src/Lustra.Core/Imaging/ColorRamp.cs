namespace Lustra.Imaging;

/// <summary>
/// Black through purple and orange to pale yellow. Lightness rises all the way, so it reads in grey too.
/// </summary>
internal static class ColorRamp
{
    /// <summary>Evenly spaced, in sRGB.</summary>
    public static readonly Rgb[] Stops =
    [
        new(0, 0, 0),
        new(0.3f, 0.07f, 0.45f),
        new(0.72f, 0.2f, 0.35f),
        new(0.97f, 0.55f, 0.08f),
        new(1, 1, 0.7f),
    ];

    /// <summary>The linear colour at a place from 0 to 1.</summary>
    public static Rgb At(float place) =>
        Filter.Linear(Stops, float.Min(float.MaxNumber(place, 0), 1), Rgb.Lerp).Map(Srgb.ToLinear);
}
