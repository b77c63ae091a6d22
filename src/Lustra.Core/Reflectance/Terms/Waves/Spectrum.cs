namespace Lustra.Reflectance.Terms.Waves;

/// <summary>A wavelength in micrometres, and its RGB weight.</summary>
internal readonly record struct Band(float Wavelength, Rgb Color)
{
    public float Wavenumber => 2 * Pi / Wavelength;
}

/// <summary>
/// The light that a wave model is integrated over, as bands whose colours are never negative and add up to white.
/// </summary>
/// <param name="Bands">Enough for the sharp colours of a grating.</param>
/// <param name="BandWidth">
/// The standard deviation of each, in micrometres, at which they merge into a continuum.
/// </param>
/// <param name="CoarseBands">Enough for a function that is smooth in wavelength.</param>
internal sealed record Spectrum(Band[] Bands, float BandWidth, Band[] CoarseBands)
{
    private static readonly NumberParameter Wavelength = new("wavelength", 550, 380, 780, "Wavelength of the light")
    {
        Unit = "nm",
        LargeStep = 200,
    };

    private static readonly Spectrum Daylight = new(Split(400, 20, 16), 0.012f, Split(420, 35, 8));

    public static readonly Catalog Catalog = new("spectrum", "type", () =>
        [
            new("daylight", "All visible wavelengths, as the eye sees them under D65", "", [], _ => Daylight),
            new("line", "One wavelength, as from a laser; all three channels hold its value", "", [Wavelength], Line),
        ]
    );

    /// <summary>The middle of the bands, and how far they lie from it, for sampling.</summary>
    public (float Mean, float Deviation) Spread { get; } =
        ((Bands[0].Wavelength + Bands[^1].Wavelength) / 2, (Bands[^1].Wavelength - Bands[0].Wavelength) / 3.5f);

    private static Spectrum Line(Arguments a)
    {
        Band[] line = a[Wavelength].Map is null
            ? [new(a[Wavelength].Mean / 1000, new(1))]
            : throw a.Error("the wavelength belongs to the light, and cannot be a map. Give a number.");
        return new(line, 0, line);
    }

    // Spectral colours lie outside the gamut. Clamping the negative weights and renormalising to white keeps both the
    // hue and the energy.
    private static Band[] Split(float firstNm, float stepNm, int count)
    {
        float[] wavelengths = [.. Enumerable.Range(0, count).Select(i => firstNm + (i * stepNm))];
        Rgb[] colors = Array.ConvertAll(Colorimetry.RgbWeights(wavelengths), color => color.Map(c => MathF.Max(c, 0)));
        Rgb scale = colors.Aggregate((sum, color) => sum + color).Map(total => 1 / total);
        return [.. wavelengths.Zip(colors, (nm, color) => new Band(nm / 1000, color * scale))];
    }
}
