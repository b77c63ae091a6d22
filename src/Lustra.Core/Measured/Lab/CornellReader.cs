namespace Lustra.Measured.Lab;

/// <summary>
/// Cornell's gonioreflectometer: a count of wavelengths, the wavelengths, then rows of four angles in radians and a
/// spectrum.
/// </summary>
internal static class CornellReader
{
    public static bool Recognizes(InputFile file) =>
        TextLine.AtStartOf(file).Any(line => line.IsComment && line.Mentions("num wls"));

    public static Measurement Read(InputFile file, ReadHints hints)
    {
        var title = TextLine.AtStartOf(file).TakeWhile(line => line.IsComment && !line.Mentions("num wls"));
        var measurement = new Measurement(file, hints)
        {
            Origin = string.Join("; ", title.Select(line => line.Text.TrimStart('#', ' '))),
        };
        var lines = new Queue<TextLine>(TextLine.Of(file).Where(line => !line.IsComment));
        TextLine Next() => lines.TryDequeue(out TextLine line) ? line : throw file.Truncated("the wavelengths");

        double count = Next().Numbers(1, "the count of wavelengths")[0];
        List<double> wavelengths = [];
        while (wavelengths.Count < count)
        {
            wavelengths.AddRange(Next().Numbers());
        }

        measurement.UseWavelengths(wavelengths);
        foreach (TextLine line in lines)
        {
            double[] row = line.Numbers(4 + wavelengths.Count, "four angles and a spectrum");
            measurement.Add(Measurement.Direction(row[0], row[1]), Measurement.Direction(row[2], row[3]), row[4..]);
        }

        return measurement;
    }
}
