using System.Text.Json;

namespace Lustra.Measured.Lab;

/// <summary>The universal BRDF format of the BiRD project: JSON with a unit and a list for each variable.</summary>
internal static class BirdReader
{
    private static readonly string[] Angles = ["theta_i", "phi_i", "theta_r", "phi_r"];

    // The metadata may be too long for the data to show at the start.
    public static bool Recognizes(InputFile file) =>
        LabJson.HasKeys(file, "data", "theta_i") || LabJson.HasKeys(file, "metadata", "provenance");

    public static Measurement Read(InputFile file, ReadHints hints) =>
        LabJson.Read(file, root => Read(new Measurement(file, hints), root));

    private static Measurement Read(Measurement measurement, JsonElement root)
    {
        JsonElement data = root.At("data"),
            facts = root.At("metadata");
        if (facts.At("type").Text() is not ("BRDF" or "") and var type)
        {
            throw measurement.File.Error(
                Code.Unsupported,
                $"it is a BiRD file of the type '{Wording.Excerpt(type)}'. Use a BRDF file."
            );
        }

        string[] names = [facts.At("sample", "name").Text(), facts.At("provenance", "organization").Text()];
        measurement.Origin = string.Join(", ", names.Where(name => name.Length > 0));
        measurement.Azimuths = AzimuthReview.OfFormat;
        int count = data.At("BRDF", "values").Items().Length;
        List<double> Numbers(string name)
        {
            string unit = data.At(name, "unit").Text();
            double factor = (name, unit) switch
            {
                ("BRDF", "sr^-1" or "1/sr" or "sr-1" or "") or ("wavelength_i", _) => 1,
                (not "BRDF", "rad") => 1,
                (not "BRDF", "deg" or "\u00B0" or "\uFFFD") => Math.PI / 180,
                _ => throw measurement.File.Error(
                    $"data.{name} is missing, or has the unknown unit '{Wording.Excerpt(unit, 20)}'. "
                        + $"Give angles in deg or rad, and the BRDF in sr^-1."
                ),
            };
            double?[] values = Array.ConvertAll(data.At(name, "values").Items(), LabJson.Number);
            return values.Length == count && count > 0 && !values.Contains(null)
                ? [.. values.Select(value => value!.Value * factor)]
                : throw measurement.File.Error($"data.{name} needs a list of values, one number a reading. Fix it.");
        }

        List<double>[] angles = Array.ConvertAll(Angles, Numbers);
        bool hasBands = data.At("wavelength_i").ValueKind != JsonValueKind.Undefined;
        string[] known = hasBands ? ["BRDF", "wavelength_i"] : ["BRDF"];

        // The rest may tell readings apart, as a column of a table does.
        var others = (
            from parent in (JsonElement[])[data, data.At("adhoc_variables")]
            where parent.ValueKind == JsonValueKind.Object
            from variable in parent.EnumerateObject().ExceptBy([.. Angles, .. known], variable => variable.Name)
            let cells = variable.Value.At("values").Items().Select(Cell).ToList()
            where cells.Count == count
            select (variable.Name, Cells: cells)
        ).ToList();
        string[] header = [.. known, .. others.Select(other => other.Name)];
        var table = new LabColumns(
            header,
            columns => Array.ConvertAll(columns, column => Numbers(known[column])),
            columns => Array.ConvertAll(columns, column => others[column - known.Length].Cells)
        )
        {
            Headings = ["BRDF (1/sr)"],
        };
        return new ValueColumns(measurement, table, hasBands).Read(
            angles: [],
            [.. angles[0].Zip(angles[1], Measurement.Direction)],
            [.. angles[2].Zip(angles[3], Measurement.Direction)]
        );
    }

    private static string Cell(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
            ? string.Join(' ', value.Items().Select(Cell))
            : value.Number() is { } number ? Wording.Number(number) : value.ToString();
}
