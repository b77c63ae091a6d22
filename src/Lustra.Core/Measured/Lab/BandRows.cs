using System.Runtime.InteropServices;

namespace Lustra.Measured.Lab;

/// <summary>Gathers rows of one wavelength each into a spectrum for each pair of directions.</summary>
internal sealed class BandRows(Measurement measurement)
{
    private const int MaxValues = 1 << 28;

    private readonly Dictionary<(Vector3 Light, Vector3 View), int> pairs = [];
    private readonly List<(int Pair, double Wavelength, double Value)> rows = [];

    /// <summary>Takes the wavelength in nm.</summary>
    public void Add(Vector3 light, Vector3 view, double wavelength, double value)
    {
        int count = pairs.Count;
        ref int pair = ref CollectionsMarshal.GetValueRefOrAddDefault(pairs, (light, view), out bool isKnown);
        pair =
            isKnown ? pair
            : count < Measurement.MaxReadings ? count
            : throw measurement.TooMany();
        rows.Add((pair, wavelength, value));
    }

    /// <summary>Adds each spectrum that is whole to the measurement. Repeated readings are averaged.</summary>
    public Measurement Finish()
    {
        if (rows.Count == 0)
        {
            return measurement;
        }

        double[] wavelengths = [.. rows.Select(row => row.Wavelength).Distinct().Order()];
        measurement.UseWavelengths(wavelengths);
        if ((long)pairs.Count * wavelengths.Length > MaxValues)
        {
            throw measurement.File.Error(
                Code.TooLarge,
                "its directions times its wavelengths pass the limit of 268 million. Thin them out."
            );
        }

        int needed = measurement.Weights.Count(weight => weight != default),
            partial = 0,
            whole = 0;
        (Vector3 Light, Vector3 View)[] directions = [.. pairs.OrderBy(pair => pair.Value).Select(pair => pair.Key)];
        foreach (var spectrum in rows.GroupBy(row => row.Pair))
        {
            var bands = spectrum.ToLookup(row => Array.BinarySearch(wavelengths, row.Wavelength), row => row.Value);
            int parts = bands.Count(band => measurement.Weights[band.Key] != default);
            if (parts == needed)
            {
                var (light, view) = directions[spectrum.Key];
                double[] values = [.. wavelengths.Select((_, i) => bands[i].DefaultIfEmpty(double.NaN).Average())];
                measurement.Add(light, view, values);
                whole++;
            }

            partial += parts > 0 && parts < needed ? 1 : 0;
        }

        Phrase remedy = $"{LoadOption.Wavelength} reads one band at all of its angles.";
        if (partial > 0)
        {
            measurement.Hints.Warn(
                Code.PartialSpectra,
                whole > 0
                    ? (Phrase)$"{partial} pairs of directions lack some of the wavelengths, and are left out. {remedy}"
                    : throw measurement.File.Error($"no pair of directions has all of the wavelengths. {remedy}")
            );
        }

        return measurement;
    }
}
