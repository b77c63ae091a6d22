namespace Lustra.Measured;

/// <summary>Decides what colour the wavelengths of a file stand for, and says what it had to guess.</summary>
internal static class Bands
{
    public const int MaxCount = 4096;

    // In nm. A band within the margin still tells where a spectrum is heading.
    private const double Violet = 380,
        Red = 750,
        Margin = 40;

    // A spectrum has no wider gap than this over the wavelengths that decide a colour.
    private const double WidestGap = 50,
        FirstNeeded = 400,
        LastNeeded = 680;

    /// <summary>The colour that a value of 1 contributes at each wavelength. They are in nm, in any order.</summary>
    public static Rgb[] Weights(InputFile file, double[] wavelengths, ReadHints hints)
    {
        float[] rising = [.. wavelengths.Select(nm => (float)nm).Order().Distinct()];
        if (rising.Length != wavelengths.Length || rising is [] or [<= 0, ..] or [.., > 1e6f] or { Length: > MaxCount })
        {
            throw file.Error(
                $"it needs from 1 to {MaxCount} wavelengths, all positive and different. Fix its header."
            );
        }

        float[] used = hints.Wavelength is { } wanted ? [Pick(file, rising, wanted, hints)] : Visible(rising, hints);
        hints.OnlyBand = used is [var only] ? only : null;
        Rgb[] weights = Colorimetry.RgbWeights(used);
        return Array.ConvertAll(wavelengths, nm =>
            Array.BinarySearch(used, (float)nm) is >= 0 and var index ? weights[index] : default
        );
    }

    /// <summary>A wavelength in nm from one in metres, micrometres or nm, whichever its size suits.</summary>
    public static double Nanometres(double length) =>
        Math.Round(length * (length < 1e-3 ? 1e9 : length < 100 ? 1e3 : 1), 3);

    private static float Pick(InputFile file, float[] rising, float wanted, ReadHints hints)
    {
        float nearest = rising.MinBy(nm => Math.Abs(nm - wanted));
        if (!(Math.Abs(nearest - wanted) <= WidestGap / 2))
        {
            throw file.Error(
                Code.BadOption,
                $"it has no band near {Wording.Number(wanted)} nm, only {List(rising)}. "
                    + $"Give {LoadOption.Wavelength} one of those."
            );
        }

        if (Math.Abs(nearest - wanted) > 0.5f)
        {
            hints.Decide(
                Code.NearestBand,
                $"it has no band at the {Wording.Number(wanted)} nm of {LoadOption.Wavelength}, "
                    + $"so the nearest is taken: {List([nearest])}."
            );
        }

        return nearest;
    }

    private static float[] Visible(float[] rising, ReadHints hints)
    {
        if (!rising.Any(nm => nm >= Violet && nm <= Red))
        {
            float nearest = rising.MinBy(nm => Math.Max(Violet - nm, nm - Red));
            hints.Decide(
                Code.NotColour,
                $"no band is visible light ({List(rising)}), so this is not colour. The "
                    + $"{(nearest > Red ? "infrared" : "ultraviolet")} band at {List([nearest])} is shown as grey. "
                    + $"Choose a band with {LoadOption.Wavelength}."
            );
            return [nearest];
        }

        float[] used = Array.FindAll(rising, nm => nm >= Violet - Margin && nm <= Red + Margin);
        double[] stops = [FirstNeeded, .. used.Select(nm => Math.Clamp(nm, FirstNeeded, LastNeeded)), LastNeeded];
        if (rising.Length > 1 && stops.Zip(stops.Skip(1)).Any(gap => gap.Second - gap.First > WidestGap))
        {
            string left = used.Length < rising.Length ? $" ({List([.. rising.Except(used)])} cannot be seen)" : "";
            hints.Warn(
                Code.FewBands,
                $"its colour is an estimate from {List(used)}{left}, which is not a whole spectrum. "
                    + $"{LoadOption.Wavelength} shows one band as it was measured."
            );
        }

        return used;
    }

    private static string List(float[] bands) =>
        bands.Length <= 8
            ? $"{string.Join(", ", bands.Select(nm => Wording.Number(nm)))} nm"
            : $"{bands.Length} bands from {Wording.Number(bands[0])} to {Wording.Number(bands[^1])} nm";
}
