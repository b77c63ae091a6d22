using System.Text;
using static System.FormattableString;

namespace Lustra.Measured.Lab;

/// <summary>
/// Writes a lab file's own readings with every wavelength that they have, and any other material as colours on a grid
/// of half and difference angles.
/// </summary>
internal static class CsvWriter
{
    private const string AngleNames = "theta_l,phi_l,theta_v,phi_v";

    /// <summary>The scale is what the material was multiplied by since its spectra were read.</summary>
    public static void Write(Stream stream, Brdf brdf, Spectra? spectra, float scale)
    {
        // Without their unit, values that gain energy would be read back as reflectance factors.
        string unit = brdf.Albedo(Vector3.UnitZ).Max > 1.05f ? " (1/sr)" : "";
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        if (spectra is null)
        {
            writer.WriteLine($"{AngleNames},r{unit},g{unit},b{unit}");
            foreach (Reading reading in brdf.Readings is [_, ..] own ? own : Tabulate(brdf))
            {
                writer.WriteLine(Invariant($"{Angles(reading)},{reading.Value.R},{reading.Value.G},{reading.Value.B}"));
            }

            return;
        }

        IEnumerable<string> names = spectra.Wavelengths.Select(nm => Invariant($"{nm}nm{unit}"));
        writer.WriteLine(string.Join(',', names.Prepend(AngleNames)));
        foreach (var (reading, (values, factor)) in brdf.Readings.Zip(spectra.Rows))
        {
            IEnumerable<string> cells = values.Select(value => Invariant($"{value * factor * scale}"));
            writer.WriteLine(string.Join(',', cells.Prepend(Angles(reading))));
        }
    }

    private static string Angles(Reading reading) => $"{Angles(reading.Light)},{Angles(reading.View)}";

    private static string Angles(Vector3 direction)
    {
        double theta = double.RadiansToDegrees(Math.Atan2(double.Hypot(direction.X, direction.Y), direction.Z));
        double phi = double.RadiansToDegrees(Math.Atan2(direction.Y, direction.X));
        return Invariant($"{theta:0.####},{phi:0.####}");
    }

    private static IEnumerable<Reading> Tabulate(Brdf brdf)
    {
        var (halves, differences, azimuths, turns) = brdf.IsIsotropic ? (64, 30, 19, 1) : (32, 10, 16, 32);
        float[] thetaDifferences = [.. Enumerable.Range(0, differences).Select(i => i * Pi / 2 / differences)];
        if (Peaks.RetroRadius(brdf) is { } radius)
        {
            // Across a peak toward the light, in steps of a quarter of its radius.
            IEnumerable<float> nearPeak = Enumerable.Range(1, 12).Select(i => i * radius / 8);
            thetaDifferences = [.. thetaDifferences.Union(nearPeak).Order()];
            differences = thetaDifferences.Length;
        }

        for (int row = 0; row < turns * differences * azimuths; row++)
        {
            for (int first = 0; first < halves; first += Lanes)
            {
                float azimuth = row % azimuths * (brdf.IsIsotropic ? Pi / (azimuths - 1) : 2 * Pi / azimuths);
                var (light, view) = HalfDifference.ToDirections(
                    Square(Counting(first) / halves) * (Pi / 2),
                    new(thetaDifferences[row / azimuths % differences]),
                    new(azimuth)
                );
                var (sin, cos) = SinCos(
                    brdf.IsIsotropic ? -light.Phi : new(row / azimuths / differences * 2 * Pi / turns)
                );
                (light, view) = (light.TurnedAboutZ(sin, cos), view.TurnedAboutZ(sin, cos));
                RgbWide values = brdf.Evaluate(light, view, default(SurfacePoint));
                Mask valid = (Min(light.Z, view.Z) > 1e-3f) & brdf.HasData(light, view);
                for (int lane = 0; lane < Lanes; lane++)
                {
                    if (valid[lane] != 0)
                    {
                        yield return new(light[lane], view[lane], values[lane]);
                    }
                }
            }
        }
    }
}
