using System.Text;
using System.Text.RegularExpressions;
using Lustra.Files;
using Lustra.Reflectance;

namespace Lustra.Measured.Lab;

/// <summary>A material as plain CSV: the angles in each row, and a colour, a spectrum or one value.</summary>
internal static partial class CsvMaterial
{
    public static bool Recognizes(InputFile file) => file.Extension is ".csv" or ".tsv" || HasHeader(file);

    public static bool HasHeader(InputFile file) =>
        TextLine.AtStartOf(file).Take(100).Any(line => TwoAngles().IsMatch(line.Text));

    public static Measurement Read(InputFile file, ReadHints hints)
    {
        var table = new DirectionTable(file, hints.CsvAngles, mayBeInPlane: true);
        CsvTable csv = table.Csv;
        var measurement = new Measurement(file, hints) { AssumedOrigin = table.Origin };
        var columns = new ValueColumns(measurement, new(csv.Header, csv.Numbers, csv.Words));
        bool hasCosine = (hints.CsvCosine ?? Cosine(file, csv, columns.Values[0])) == CosineFactor.Included;
        return table.IsUnitInDoubt
            ? throw file.Error(DirectionTable.Doubt)
            : columns.Read(table.AngleColumns, table.Lights, table.Views, hasCosine);
    }

    /// <summary>
    /// Writes a lab file's own readings, and any other material on a grid of half and difference angles.
    /// </summary>
    public static void Write(Stream stream, Brdf brdf)
    {
        static string Angles(Vector3 direction)
        {
            double theta = double.RadiansToDegrees(Math.Atan2(double.Hypot(direction.X, direction.Y), direction.Z));
            double phi = double.RadiansToDegrees(Math.Atan2(direction.Y, direction.X));
            return FormattableString.Invariant($"{theta:0.####},{phi:0.####}");
        }

        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine("theta_l,phi_l,theta_v,phi_v,r,g,b");
        foreach (var (light, view, value) in brdf.Readings is [_, ..] own ? own : Tabulate(brdf))
        {
            writer.WriteLine(
                FormattableString.Invariant($"{Angles(light)},{Angles(view)},{value.R},{value.G},{value.B}")
            );
        }
    }

    private static IEnumerable<Reading> Tabulate(Brdf brdf)
    {
        var (halves, differences, azimuths, turns) = brdf.IsIsotropic ? (64, 30, 19, 1) : (32, 10, 16, 32);
        for (int row = 0; row < turns * differences * azimuths; row++)
        {
            for (int first = 0; first < halves; first += Lanes)
            {
                float azimuth = row % azimuths * (brdf.IsIsotropic ? Pi / (azimuths - 1) : 2 * Pi / azimuths);
                var (light, view) = HalfDifference.ToDirections(
                    Square(Counting(first) / halves) * (Pi / 2),
                    new(row / azimuths % differences * Pi / 2 / differences),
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

    private static CosineFactor Cosine(InputFile file, CsvTable csv, int column)
    {
        string heading = csv.Heading(column);
        return heading.Contains("cos", StringComparison.Ordinal) && !Negation().IsMatch(heading) ? CosineFactor.Included
            : !CosineWord().IsMatch(csv.Title)
            && (
                !ValueColumns.Vague.Contains(CsvTable.Bare(csv.Header[column]))
                || heading.Contains("sr", StringComparison.Ordinal)
            )
                ? CosineFactor.Excluded
            : throw file.Error(
                "the header does not tell whether the values include the light's cosine. "
                    + $"Say so with {OptionNames.CsvCosine} = Included or {OptionNames.CsvCosine} = Excluded."
            );
    }

    [GeneratedRegex(
        @"theta.*(theta|phi)|phi.*theta|inciden.*angle.*[,;\t|].*angle",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking
    )]
    private static partial Regex TwoAngles();

    [GeneratedRegex(@"\bcos(ine)?(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex CosineWord();

    [GeneratedRegex(@"\b(no|not|without|excl\w*)\b")]
    private static partial Regex Negation();
}
