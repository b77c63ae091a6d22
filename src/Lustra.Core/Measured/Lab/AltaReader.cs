namespace Lustra.Measured.Lab;

/// <summary>
/// The text format of ALTA (Belcour et al. 2014): rows of coordinates in radians and values, under a header that names
/// the parametrisation.
/// </summary>
internal static class AltaReader
{
    private static readonly Dictionary<string, (int Count, Func<double[], (Vector3, Vector3)> Directions)> Inputs =
        new()
        {
            ["ISOTROPIC_TL_TV_PROJ_DPHI"] = (3, x => Polar(x[0], 0, double.Hypot(x[1], x[2]), Math.Atan2(x[2], x[1]))),
            ["ISOTROPIC_TV_TL_DPHI"] = (3, x => Polar(x[1], 0, x[0], x[2])),
            ["SPHERICAL_TL_PL_TV_PV"] = (4, x => Polar(x[0], x[1], x[2], x[3])),
            ["RUSIN_TH_TD"] = (2, x => Rusinkiewicz(x[0], 0, x[1], Math.PI / 2)),
            ["RUSIN_TH_TD_PD"] = (3, x => Rusinkiewicz(x[0], 0, x[1], x[2])),
            ["RUSIN_TH_PH_TD_PD"] = (4, x => Rusinkiewicz(x[0], x[1], x[2], x[3])),
            ["CARTESIAN"] = (6, x => (Unit(x, 3), Unit(x, 0))),
        };

    public static bool Recognizes(InputFile file) => TextLine.AtStartOf(file).Take(100).Any(IsDimensions);

    public static Measurement Read(InputFile file, ReadHints hints)
    {
        TextLine[] header = [.. TextLine.AtStartOf(file).TakeWhile(line => line.IsComment)];
        string Field(string key) =>
            Array.Find(header, line => line.Begins($"#{key}")).Text?[(key.Length + 1)..].Trim(' ', '\t', '"') ?? "";

        if (Field("FORMAT").Equals("binary", StringComparison.OrdinalIgnoreCase))
        {
            throw file.Error(
                Code.Unsupported,
                "this is ALTA's binary format, and Lustra reads its text. Convert it with data2data."
            );
        }

        if (!Inputs.TryGetValue(Field("PARAM_IN").ToUpperInvariant(), out var input))
        {
            throw file.Error(
                Code.Unsupported,
                $"this is an ALTA table with the PARAM_IN '{Wording.Excerpt(Field("PARAM_IN"), 40)}'. "
                    + $"Convert it with data2data to one that Lustra reads: {string.Join(", ", Inputs.Keys)}."
            );
        }

        string output = Field("PARAM_OUT").ToUpperInvariant();
        double?[] sizes = [.. Field("DIM").Split([' ', '\t']).Select(word => TextNumber.Parse(word)).Where(n => n > 0)];
        int channels =
            sizes is [var first, 1 or 3] && first == input.Count
                ? (int)sizes[1]!
                : throw file.Error($"its DIM line should give {input.Count} coordinates and 1 or 3 values. Fix it.");
        var measurement = new Measurement(file, hints)
        {
            Unit = output.StartsWith("INV_STERADIAN", StringComparison.Ordinal) ? UnitBasis.Stated : UnitBasis.Named,
            IsIsotropic = input.Count <= 3 ? true : null,
            Origin = string.Join(", ", ((string[])[Field("SAMPLE"), Field("ORIGIN")]).Where(text => text.Length > 0)),
        };
        if (channels == 3)
        {
            (output == "XYZ_COLOR" ? measurement.UseXyz : (Action)measurement.UseRgb)();
        }

        // Each value may be followed by the bounds of its uncertainty.
        bool hasBounds = Field("VS").Any(flag => flag is '1' or '2');
        foreach (TextLine line in TextLine.Of(file).Where(line => !line.IsComment))
        {
            double[] row =
                hasBounds && line.Numbers() is var all && all.Length >= input.Count + channels
                    ? all
                    : line.Numbers(input.Count + channels, "as DIM says");
            var (light, view) = input.Directions(row);
            measurement.Add(light, view, measurement.ColorOf(row.AsSpan(input.Count)));
        }

        // A table of two coordinates cannot include a cosine, since it is symmetric in light and view.
        measurement.Cosine = hints.CsvCosine ?? output switch
        {
            "INV_STERADIAN_COSINE_FACTOR" => CosineFactor.Included,
            _ when output == "INV_STERADIAN" || input.Count == 2 => CosineFactor.Excluded,
            _ => CosineReview.Tell(
                CosineReview.FromReciprocity(measurement.Readings)
                    ?? throw CosineReview.Undecided(file, "neither its PARAM_OUT nor its readings tell"),
                hints
            ),
        };
        return measurement;
    }

    private static bool IsDimensions(TextLine line) => line.Begins("#DIM ") || line.Begins("#DIM\t");

    private static Vector3 Unit(double[] row, int first) =>
        Vector3.Normalize(new((float)row[first], (float)row[first + 1], (float)row[first + 2]));

    private static (Vector3, Vector3) Polar(double thetaLight, double phiLight, double thetaView, double phiView) =>
        (Measurement.Direction(thetaLight, phiLight), Measurement.Direction(thetaView, phiView));

    private static (Vector3, Vector3) Rusinkiewicz(double thetaHalf, double phiHalf, double theta, double phi)
    {
        var (light, view) = HalfDifference.ToDirections(new((float)thetaHalf), new((float)theta), new((float)phi));
        var (sin, cos) = SinCos(new Wide((float)phiHalf));
        return (light.TurnedAboutZ(sin, cos)[0], view.TurnedAboutZ(sin, cos)[0]);
    }
}
