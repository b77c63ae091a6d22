using Lustra.Files;
using Lustra.Imaging;

namespace Lustra.Measured.Lab;

/// <summary>
/// UTIA's <c>.bin</c> (Filip and Vavra 2014): a plane of doubles for each channel, with a row for each light and a
/// column for each view.
/// </summary>
internal static class UtiaReader
{
    public const string EncodingGuessed = "utia-encoding-guessed";

    private const int Elevations = 6,
        Azimuths = 48,
        Side = Elevations * Azimuths,
        Plane = Side * Side;

    /// <summary>The format has no header, and only its length tells it.</summary>
    public const int Length = 3 * Plane * sizeof(double);

    public static bool Recognizes(InputFile file) => file.Bytes.Length == Length;

    public static Measurement Read(InputFile file, ReadHints hints)
    {
        static Vector3 Direction(int index) =>
            Directions.FromDegrees(15 * (index / Azimuths), 360.0 * (index % Azimuths) / Azimuths);

        Func<float, float> decode = hints.UtiaEncoding switch
        {
            UtiaEncoding.Srgb => Srgb.ToLinear,
            UtiaEncoding.Srgb140 => value => 100 * Srgb.ToLinear(value / 140),
            _ => value => value,
        };
        if (hints.UtiaEncoding is null)
        {
            hints.Warn(
                EncodingGuessed,
                "public readers disagree on how UTIA's values are encoded, and they are taken as stored. Choose with "
                    + $"{OptionNames.UtiaEncoding} = Linear (as ALTA), {OptionNames.UtiaEncoding} = Srgb (as Fichet) "
                    + $"or {OptionNames.UtiaEncoding} = Srgb140 (as dj_brdf)."
            );
        }

        var measurement = new Measurement(file, hints) { IsIsotropic = false };
        measurement.UseRgb();
        ReadOnlySpan<double> planes = new ByteReader(file).Read<double>(3 * Plane);
        for (int i = 0; i < Plane; i++)
        {
            measurement.Add(
                Direction(i / Side),
                Direction(i % Side),
                new Rgb((float)planes[i], (float)planes[i + Plane], (float)planes[i + (2 * Plane)]).Map(decode)
            );
        }

        return measurement;
    }
}
