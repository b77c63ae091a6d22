using System.Text.RegularExpressions;
using Lustra.Files;

namespace Lustra.Measured.Lab;

/// <summary>The columns of a table that hold its values: a colour, a spectrum, or one value a row.</summary>
internal sealed partial class ValueColumns
{
    /// <summary>Names that do not tell whether the light's cosine is in the values.</summary>
    public static readonly string[] Vague = ["value", "reflectance", "intensity", "radiance", "signal"];

    private static readonly string[] Quantities = ["", "f", "brdf", "bsdf", "fcos", "brdfcos", "cos"],
        Plain = ["brdf", "bsdf", "f", "f_r", "brdf_cos", "bsdf_cos", "f_cos"],
        Factors = ["brf", "reflectance factor"],
        Wavelengths = ["wavelength", "wavelength_nm", "wavelength_um", "lambda", "lambda_nm", "wl", "\u03BB", "nm"];

    private readonly Measurement measurement;
    private readonly LabColumns table;
    private readonly int wavelength = -1;
    private readonly double scale = 1;

    /// <param name="measurement">Learns what the values are.</param>
    /// <param name="table">The columns.</param>
    /// <param name="statedBand">The wavelength in nm of a lone column of values, if the file gives it.</param>
    public ValueColumns(Measurement measurement, LabColumns table, double? statedBand = null)
    {
        (this.measurement, this.table) = (measurement, table);
        int[] rgb = [Channel("red"), Channel("green"), Channel("blue")],
            xyz = [Channel("x"), Channel("y"), Channel("z")],
            bands = [.. Enumerable.Range(0, table.Names.Length).Where(i => BandOf(table.Names[i]) is not null)];
        if (!rgb.Contains(-1))
        {
            Values = rgb;
            measurement.UseRgb();
        }
        else if (bands.Length > 0)
        {
            Values = bands;
            measurement.UseWavelengths(bands.Select(i => BandOf(table.Names[i])!.Value));
        }
        else if (Find([.. Plain, .. Factors, .. Vague]) is >= 0 and var only && rgb[1] < 0 && rgb[2] < 0)
        {
            (Values, wavelength, scale) = ([only], Find(Wavelengths), only == Find(Factors) ? 1 / Math.PI : 1);
            if (wavelength < 0 && statedBand is { } band)
            {
                measurement.UseWavelengths([band]);
            }
        }
        else if (!xyz.Contains(-1))
        {
            Values = xyz;
            measurement.UseXyz();
        }
        else
        {
            throw measurement.File.Error(
                "the header names no values. Add the columns r, g and b; or brdf; or wavelengths such as 550nm."
            );
        }
    }

    private ValueColumns(Measurement measurement, LabColumns table, int[] values, int wavelength) =>
        (this.measurement, this.table, Values, this.wavelength) = (measurement, table, values, wavelength);

    public int[] Values { get; }

    /// <summary>For a table that begins with its value, and then perhaps its wavelength.</summary>
    public static ValueColumns First(Measurement measurement, LabColumns table, bool hasWavelength) =>
        new(measurement, table, [0], hasWavelength ? 1 : -1);

    /// <summary>Adds the rows to the measurement.</summary>
    /// <param name="angles">The columns that the directions came from.</param>
    /// <param name="lights">The light of each row.</param>
    /// <param name="views">The view of each row.</param>
    /// <param name="hasCosine">Whether the values hold the light's cosine.</param>
    public Measurement Read(int[] angles, Vector3[] lights, Vector3[] views, bool hasCosine)
    {
        List<double>[] values = table.Numbers(Values);
        double[]? bands = wavelength < 0 ? null : [.. table.Numbers([wavelength])[0].Select(Bands.Nanometres)];
        int[] others = [.. Enumerable.Range(0, table.Names.Length).Except([.. angles, .. Values, wavelength])];
        var spectra = new BandRows(measurement);
        double[] row = new double[Values.Length];
        foreach (
            int i in new OtherColumns(measurement, table, others).RowsToRead(
                lights.Length,
                i => (lights[i], views[i], bands?[i] ?? 0)
            )
        )
        {
            for (int column = 0; column < row.Length; column++)
            {
                row[column] = values[column][i] * scale / (hasCosine ? lights[i].Z : 1);
            }

            if (bands is null)
            {
                measurement.Add(lights[i], views[i], measurement.ColorOf(row));
            }
            else
            {
                spectra.Add(lights[i], views[i], bands[i], row[0]);
            }
        }

        if (scale != 1)
        {
            measurement.Channels += ", reflectance factors divided by pi";
        }

        return spectra.Finish();
    }

    // The nanometres that a column's name gives, as in "550" or "BRDF 550 nm".
    private static double? BandOf(string name) =>
        BandName().Match(name) is { Success: true } match ? TextNumber.Parse(match.Groups[1].ValueSpan) : null;

    [GeneratedRegex(
        @"^\s*(?:b[rs]df[\s_@(]*)?([0-9]{3,5}(?:[.,][0-9]+)?)\s*(?:[(\[]?nm[)\]]?)?\s*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex BandName();

    private int Find(string[] names) => CsvTable.Find(measurement.File, table.Names, names);

    private int Channel(string name) =>
        Find([
            .. from quantity in Quantities
            from word in (string[])[name[..1], name]
            from both in (string[])[quantity + word, word + quantity]
            select both,
        ]);
}
