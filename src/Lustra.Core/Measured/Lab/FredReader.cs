namespace Lustra.Measured.Lab;

/// <summary>
/// Photon Engineering's FRED: a line of two angles gives a mirror direction, and the lines after it a view and a value.
/// </summary>
internal static class FredReader
{
    public static bool Recognizes(InputFile file) =>
        TextLine.AtStartOf(file).Take(100).Any(line => line.Begins("type") && line.Mentions("bsdf_data"));

    public static Measurement Read(InputFile file, ReadHints hints)
    {
        var measurement = new Measurement(file, hints) { IsFullGrid = true };
        Vector3? light = null;
        double scale = 1;
        foreach (TextLine line in TextLine.Of(file).Where(line => !line.IsComment && !line.Begins("type")))
        {
            if (line.Begins("format"))
            {
                scale = ScaleIn(line);
                continue;
            }

            switch (line.Numbers())
            {
                case [var theta, var phi]:
                    light = Directions.FromDegrees(theta, phi + 180);
                    break;
                case [var theta, var phi, var value] when light is { } known:
                    measurement.Add(known, Directions.FromDegrees(theta, phi), new Rgb((float)(value * scale)));
                    break;
                default:
                    throw line.Error("should give a mirror direction in two numbers, or after one a reading in three");
            }
        }

        return measurement;
    }

    private static double ScaleIn(TextLine format)
    {
        double scale = 1;
        foreach (string setting in format.Text.ToLowerInvariant().Split([' ', '\t'])[1..].Where(s => s.Length > 0))
        {
            scale = setting.Split('=') switch
            {
                ["angles", "deg"] or ["bsdf", "value"] => scale,
                ["scale", var factor] => format.NumberFrom(factor),
                _ => throw format.File.Error(
                    Code.Unsupported,
                    $"this is a FRED table with '{Wording.Excerpt(setting, 30)}', which Lustra does not read. "
                        + $"Export it with angles=deg bsdf=value."
                ),
            };
        }

        return scale;
    }
}
