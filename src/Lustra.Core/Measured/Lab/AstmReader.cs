namespace Lustra.Measured.Lab;

/// <summary>ASTM E1392: keyword lines, then rows of the variables that <c>VARS</c> names.</summary>
internal static class AstmReader
{
    private static readonly string[] Angles = ["theta_i", "phi_i", "theta_s", "phi_s"];

    public static bool Recognizes(InputFile file) =>
        TextLine.AtStartOf(file).Any(line => line.Begins("VARS") && line.Mentions("theta"));

    public static Measurement Read(InputFile file, ReadHints hints)
    {
        ILookup<bool, TextLine> lines = TextLine
            .Of(file)
            .Where(line => !line.IsComment)
            .ToLookup(line => char.IsLetter(line.Text[0]));
        string Field(string key) =>
            lines[true].FirstOrDefault(line => line.Begins(key)).Text?[key.Length..].Trim() ?? "";

        string[] names = Field("VARS")
            .ToLowerInvariant()
            .Split([',', ' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries);
        int width = lines[false].Take(1).Sum(line => line.Words().Length);

        // The Mini-Diff writes phi_s, but leaves it out of VARS.
        names =
            width == names.Length + 1 && !names.Contains("phi_s") && names.Length >= 3
                ? [.. names[..3], "phi_s", .. names[3..]]
                : names;
        int[] angles = Array.ConvertAll(Angles, name => Array.IndexOf(names, name));
        if (angles[0] < 0 || angles[2] < 0 || angles[3] < 0)
        {
            throw file.Error("VARS must name theta_i, theta_s and phi_s. Fix that line.");
        }

        double[][] rows = [.. lines[false].Select(line => line.Numbers(names.Length, "one for each of VARS"))];
        if (TextNumber.Parse(Field("NUM_POINTS")) is { } stated && rows.Length < stated)
        {
            throw file.Truncated($"row {rows.Length + 1} of the {stated} that NUM_POINTS states");
        }

        double[][] degrees = [.. angles.Select(column => Array.ConvertAll(rows, row => column < 0 ? 0 : row[column]))];
        int wild = Array.FindIndex(rows, row =>
            Math.Max(Math.Abs(row[angles[0]]), Math.Abs(row[angles[2]])) > StrayRows.MaxZenith
        );
        if (wild >= 0)
        {
            throw lines[false].ElementAt(wild).Error("has a zenith of more than a full turn");
        }

        // The standard says degrees, and instruments write radians.
        new AngleUnits(file, degrees, hints, isMeasurement: true).ToDegrees(stated: new double?[4], title: null);
        string[] credits = [Field("SAMPLE_NAME"), Field("SYSTEM_NAME"), Field("LAB_NAME")];
        var measurement = new Measurement(file, hints)
        {
            Azimuths = new(OriginBasis.Custom),
            Origin = string.Join(", ", credits.Where(text => text.Length > 0)),
        };
        List<T>[] Columns<T>(int[] columns, Func<double, T> convert) =>
            Array.ConvertAll(columns, column => rows.Select(row => convert(row[column])).ToList());

        var values = new ValueColumns(
            measurement,
            new(names, columns => Columns(columns, cell => cell), columns => Columns(columns, Wording.Number)),
            TextNumber.Parse(Field("WAVELENGTH").Split(' ')[0]) is > 0 and var band ? Bands.Nanometres(band) : null
        );
        measurement.Cosine = hints.CsvCosine ?? values.Heading.Cosine ?? CosineFactor.Excluded;
        return values.Read(
            angles,
            [.. degrees[0].Zip(degrees[1], (theta, phi) => Directions.FromDegrees(theta, angles[1] < 0 ? 180 : phi))],
            [.. degrees[2].Zip(degrees[3], Directions.FromDegrees)]
        );
    }
}
