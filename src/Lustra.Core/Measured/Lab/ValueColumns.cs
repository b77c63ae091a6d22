using System.Text.RegularExpressions;

namespace Lustra.Measured.Lab;

/// <summary>The columns of a table that hold its values: a colour, a spectrum, or one value a row.</summary>
internal sealed partial class ValueColumns
{
    /// <summary>The first two columns of CIELAB, as L*a*b* or as L*C*h.</summary>
    public static readonly string[][] Cielab = [["L*", "lstar", "cie L"], ["a*", "astar", "cie a", "C*"]];

    // These names do not tell whether a cosine is in the values.
    private static readonly string[] Vague = ["value", "reflectance", "intensity", "radiance", "signal"];

    private static readonly string[] Quantities = ["", "f", "brdf", "bsdf", "brf", "dsf"],
        Plain = ["brdf", "bsdf", "f", "f_r", "brf", "reflectance factor", "dsf", "ars", "ccbrdf", "ccbsdf"],
        Wavelengths = ["wavelength", "wavelength_nm", "wavelength_um", "lambda", "lambda_nm", "wl", "\u03BB", "nm"];

    private readonly Measurement measurement;
    private readonly LabColumns table;
    private readonly string[] names;
    private readonly int[] columns;
    private readonly int wavelength = -1;
    private readonly Func<double[], double[]>? fromCielab;

    /// <summary>The stated band is the wavelength in nm of a lone column of values, if the file gives it.</summary>
    public ValueColumns(Measurement measurement, LabColumns table, double? statedBand = null)
    {
        (this.measurement, this.table) = (measurement, table);
        names = Array.ConvertAll(table.Names, ValueHeading.NameIn);
        int[] rgb = [Channel("red"), Channel("green"), Channel("blue")],
            xyz = [Channel("x"), Channel("y"), Channel("z")],
            lab = [Find(Cielab[0]), Find(["a*", "astar", "cie a"]), Find(["b*", "bstar", "cie b"])],
            lch = [lab[0], Find(["C*", "cab"]), Find(["h", "hab"])],
            bands = [.. Enumerable.Range(0, names.Length).Where(i => BandOf(names[i]) is not null)];

        // A colour beside a whole spectrum was worked out from it.
        if (bands.Length > (rgb.Contains(-1) && lab.Contains(-1) ? 0 : 3))
        {
            columns = bands;
            measurement.UseWavelengths(bands.Select(i => BandOf(names[i])!.Value));
        }
        else if (!lab.Contains(-1) || !lch.Contains(-1))
        {
            columns = lab.Contains(-1) ? lch : lab;
            fromCielab = lab.Contains(-1)
                ? c => Xyz(c[0], c[1] * double.CosPi(c[2] / 180), c[1] * double.SinPi(c[2] / 180))
                : c => Xyz(c[0], c[1], c[2]);
            measurement.UseXyz();
            measurement.Channels = "CIELAB";
        }
        else if (!rgb.Contains(-1))
        {
            columns = rgb;
            measurement.UseRgb();
        }
        else if (Find([.. Plain, .. Vague]) is >= 0 and var only && rgb[1] < 0 && rgb[2] < 0)
        {
            (columns, wavelength) = ([only], Find(Wavelengths));
            if (wavelength < 0 && statedBand is { } band)
            {
                measurement.UseWavelengths([band]);
            }
        }
        else if (!xyz.Contains(-1))
        {
            columns = xyz;
            measurement.UseXyz();
        }
        else
        {
            throw measurement.File.Error(
                "the header names no values. Add the columns r, g and b; or brdf; or wavelengths such as 550nm."
            );
        }
    }

    /// <summary>For a table that begins with its value, and then perhaps its wavelength.</summary>
    public ValueColumns(Measurement measurement, LabColumns table, bool hasWavelength)
    {
        (this.measurement, this.table) = (measurement, table);
        (names, columns, wavelength) = (table.Names, [0], hasWavelength ? 1 : -1);
    }

    /// <summary>What the first of the columns says.</summary>
    public ValueHeading Heading => field ??= new(table.Headings[columns[0]], table.Title);

    /// <summary>Whether the name is too general to tell that the values are a BRDF's.</summary>
    public bool IsVague => Vague.Contains(CsvTable.Bare(names[columns[0]])) && Heading.Unit == UnitBasis.Open;

    /// <summary>The size of each row's value.</summary>
    public double[] Brightness =>
        field ??= [.. Enumerable.Range(0, Values[0].Count).Select(i => Values.Max(column => column[i]))];

    // In 1/sr, with NaN for a gap.
    private List<double>[] Values => field ??= Decode();

    /// <summary>Adds the rows to the measurement. Their directions came from the columns of the angles.</summary>
    public Measurement Read(int[] angles, Vector3[] lights, Vector3[] views)
    {
        double[]? bands = wavelength < 0 ? null : [.. table.Numbers([wavelength])[0].Select(Bands.Nanometres)];
        int[] others = [.. Enumerable.Range(0, names.Length).Except([.. angles, .. columns, wavelength])],
            needed = [.. Enumerable.Range(0, columns.Length).Where(c => measurement.Weights[c] != default)],
            whole = [.. Enumerable.Range(0, lights.Length).Where(i => !needed.Any(c => double.IsNaN(Values[c][i])))];
        if (whole.Length < lights.Length)
        {
            measurement.Hints.Decide(
                Code.GapsDropped,
                $"{lights.Length - whole.Length} rows have a mark for a missing value, such as NaN, -1 or 9999, and "
                    + $"are left out. {LoadOption.Rows} {ReadHints.AllRows} keeps such numbers."
            );
        }

        var spectra = new BandRows(measurement);
        double[] row = new double[columns.Length];
        (Vector3, Vector3, double) Place(int i) => (lights[i], views[i], bands?[i] ?? 0);
        var otherColumns = new OtherColumns(measurement, table, others);
        foreach (var (rows, weight) in otherColumns.Readings(whole, Place, Brightness))
        {
            for (int column = 0; column < row.Length; column++)
            {
                row[column] = 0;
                foreach (int i in rows)
                {
                    row[column] += Values[column][i] * weight;
                }
            }

            if (bands is null)
            {
                measurement.Add(lights[rows[0]], views[rows[0]], row);
            }
            else
            {
                spectra.Add(lights[rows[0]], views[rows[0]], bands[rows[0]], row[0]);
            }
        }

        measurement.Unit = fromCielab is null ? Heading.Unit : UnitBasis.Stated;
        spectra.Finish();
        measurement.Channels += fromCielab is null && Heading.IsFactor ? ", reflectance factors divided by pi" : "";
        return measurement;
    }

    // CIE 1976 L*a*b* of the reflectance factor, as X, Y and Z of the BRDF relative to white.
    private static double[] Xyz(double lightness, double a, double b)
    {
        const double Knee = 6.0 / 29;
        static double Linear(double f) => (f > Knee ? f * f * f : 3 * Knee * Knee * (f - (4.0 / 29))) / Math.PI;
        double y = (lightness + 16) / 116;
        return [Linear(y + (a / 500)), Linear(y), Linear(y - (b / 200))];
    }

    // The nanometres that a column's name gives, as in "550" or "BRDF 550 nm".
    private static double? BandOf(string name) =>
        BandName().Match(name) is { Success: true } match ? TextNumber.Parse(match.Groups[1].ValueSpan) : null;

    [GeneratedRegex(@"^(?:(?:b[rs]df|brf|dsf|r)[@(]?)?([0-9]{3,5}(?:[.,][0-9]+)?)(?:[(\[]?nm)?[)\]]?$")]
    private static partial Regex BandName();

    private List<double>[] Decode()
    {
        List<double>[] cells = table.Numbers(columns);
        if (fromCielab is not null)
        {
            double[][] colors = [.. cells[0].Select((first, i) => fromCielab([first, cells[1][i], cells[2][i]]))];
            return [.. Enumerable.Range(0, 3).Select(channel => colors.Select(color => color[channel]).ToList())];
        }

        foreach (var (values, column) in cells.Zip(columns))
        {
            var heading = new ValueHeading(table.Headings[column], table.Title);
            if (!measurement.Hints.TakesAllRows)
            {
                StrayRows.BlankPlaceholders(values, heading.IsLogarithm);
            }

            for (int i = 0; i < values.Count; i++)
            {
                values[i] = heading.Decode(values[i]);
            }
        }

        return cells;
    }

    private int Find(string[] wanted) => CsvTable.Find(measurement.File, names, wanted);

    private int Channel(string name) =>
        Find([
            .. from quantity in Quantities
            from word in (string[])[name[..1], name]
            from both in (string[])[quantity + word, word + quantity]
            select both,
        ]);
}
