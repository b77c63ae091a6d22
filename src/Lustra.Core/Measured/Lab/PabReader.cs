namespace Lustra.Measured.Lab;

/// <summary>
/// The text of pab's scanning gonio-photometers, as Radiance's pabopto2bsdf reads it: comments give the light and name
/// the values, and each row has a view in degrees. The files of several lights may be joined into one.
/// </summary>
internal static class PabReader
{
    public static bool Recognizes(InputFile file) =>
        TextLine.AtStartOf(file).Take(200).Any(line => Setting(line) is ["incident_angle" or "intheta", _, ..]);

    public static Measurement Read(InputFile file, ReadHints hints)
    {
        var measurement = new Measurement(file, hints) { Azimuths = new(OriginBasis.Custom) };
        double? theta = null;
        double phi = 0;
        bool? hasCosine = null;
        int channels = 1;
        foreach (TextLine line in TextLine.Of(file))
        {
            switch (Setting(line))
            {
                case ["incident_angle", var zenith, var azimuth, ..]:
                    (theta, phi) = (line.NumberFrom(zenith), line.NumberFrom(azimuth));
                    break;
                case ["intheta", var zenith, ..]:
                    theta = line.NumberFrom(zenith);
                    break;
                case ["inphi", var azimuth, ..]:
                    phi = line.NumberFrom(azimuth);
                    break;
                case ["format:", "theta", "phi", var name, ..]:
                    hasCosine = name is "dsf" or "bsdf" or "brdf"
                        ? name == "dsf"
                        : throw line.Error("should name the values DSF or BSDF");
                    break;
                case ["colorimetry:", "cie-xyz"] when measurement.Readings.Count == 0:
                    channels = 3;
                    measurement.UseXyz();
                    break;
                case ["sample_name", ..]:
                    measurement.Origin = line.Text[1..].Trim()["sample_name".Length..].Trim(' ', '\t', '"');
                    break;
                case null:
                    if (theta is null || hasCosine is null)
                    {
                        throw line.Error("comes before '#intheta', or before '#format: theta phi BSDF'");
                    }

                    // A light from behind measures the other face.
                    double[] row = line.Numbers(2 + channels, "theta, phi and the value");
                    var side = new Vector3(1, 1, theta > 90 ? -1 : 1);
                    Vector3 view = Directions.FromDegrees(row[0], row[1]) * side;
                    measurement.Add(
                        Directions.FromDegrees(theta.Value, phi) * side,
                        view,
                        measurement.ColorOf(row.AsSpan(2)) / (hasCosine.Value ? view.Z : 1)
                    );
                    break;
            }
        }

        return measurement;
    }

    // The words of a comment, in lower case.
    private static string[]? Setting(TextLine line) =>
        line.IsComment
            ? line.Text[1..].ToLowerInvariant().Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            : null;
}
