using System.Text.RegularExpressions;
using static Lustra.Measured.Lab.AngleHeadings;

namespace Lustra.Measured.Lab;

/// <summary>The light and the view of each row of a table.</summary>
internal sealed partial class DirectionTable
{
    private readonly InputFile file;
    private readonly CsvTable csv;
    private readonly ReadHints hints;

    // Theta and phi of the light, then of the view: their columns or -1, their headings, and their degrees.
    private readonly int[] columns;
    private readonly string[] headings;
    private readonly double[][] angles;

    /// <summary>The table has at least both zeniths. A measurement leaves out the rows that are no readings.</summary>
    public DirectionTable(InputFile file, CsvTable csv, ReadHints hints, bool isMeasurement)
    {
        (this.file, this.csv, this.hints, columns) = (file, csv, hints, Array.ConvertAll(Columns, csv.Find));
        headings = Array.ConvertAll(columns, column => column < 0 ? "" : csv.Heading(column));
        AngleColumns = Array.FindAll([columns[0], columns[2], columns[1], columns[3]], column => column >= 0);
        RefuseStrayAzimuth();
        double?[] stated = Array.ConvertAll(headings, AngleUnits.In);
        double? title = AngleUnits.In(csv.Title);
        if (isMeasurement)
        {
            double common = stated.FirstOrDefault(unit => unit is not null) ?? Math.Min(title ?? 1, 1);
            StrayRows.Skip(file, csv, AngleColumns, [stated[0] ?? common, stated[2] ?? common], hints);
        }

        List<double>[] read = csv.Numbers(AngleColumns);
        angles = Array.ConvertAll(columns, column =>
            column < 0 ? new double[read[0].Count] : [.. read[Array.IndexOf(AngleColumns, column)]]
        );
        new AngleUnits(file, angles, hints, isMeasurement).ToDegrees(stated, title);
    }

    public int[] AngleColumns { get; }

    /// <summary>The directions as the headings give them.</summary>
    public (Vector3[] Lights, Vector3[] Views) AsHeaded() => Resolve(Headed(), out _);

    /// <summary>The directions of a measurement, whose values help to tell what the headings leave open.</summary>
    public (Vector3[] Lights, Vector3[] Views) Settle(Measurement measurement, double[] brightness)
    {
        ZenithChoice choice = Headed();
        if ((hints.Zenith is not null || choice == default) && !SaysFromMirror(headings[2]))
        {
            bool mayTransmit = Transmission().IsMatch(csv.Title + string.Join(' ', csv.Header));
            ZenithAngles zenith =
                hints.Zenith
                ?? (
                    SaysZenith(headings[2]) && angles[2].All(view => view <= 90)
                        ? ZenithAngles.Theta
                        : new ZenithReview(file, angles, brightness).Settle(mayTransmit, hints)
                );
            choice = new(
                IsSwapped: zenith == ZenithAngles.Phi,
                IsLightElevation: zenith == ZenithAngles.Elevation,
                IsViewElevation: zenith is ZenithAngles.Elevation or ZenithAngles.ViewElevation
            );
        }

        var directions = Resolve(choice, out bool isFromMirror);
        bool isOnePlane = angles[1].Zip(angles[3], (light, view) => view - light).Distinct().Count() == 1,
            isSigned = choice.IsViewElevation
                ? !choice.IsLightElevation
                : columns[3] < 0 || angles[0].Concat(angles[2]).Any(zenith => zenith < 0),
            isStated = SaysFromMirror(headings[3]) || SaysFromLight(headings[3]) || SaysFromMirror(headings[2]);

        // The name phi_v is Lustra's own, and comes with its convention.
        measurement.Azimuths = new(
            isStated ? OriginBasis.Stated
                : isOnePlane && isSigned && !choice.IsSwapped ? OriginBasis.SignedScan
                : columns[3] >= 0 && columns[3] == csv.Find(Columns[3][0]) ? OriginBasis.Format
                : OriginBasis.Custom,
            isFromMirror
        );
        return directions;
    }

    private ZenithChoice Headed()
    {
        bool isSwapped = !columns.Contains(-1) && SaysZenith(headings[1]) && SaysZenith(headings[3]);
        int first = isSwapped ? 1 : 0;
        return new(isSwapped, IsElevation(headings[first], csv.Title), IsElevation(headings[first + 2], csv.Title));
    }

    private (Vector3[], Vector3[]) Resolve(ZenithChoice choice, out bool isFromMirror)
    {
        var (theta, phi) = choice.IsSwapped ? (1, 0) : (0, 1);
        bool isRelative = columns[3] >= 0 && columns[3] == csv.Find(Relative),
            isAboutMirror = SaysFromMirror(headings[2]);

        // A scan in the plane of incidence has its mirror direction where the two angles are equal, unless they run on
        // from one horizon to the other.
        isFromMirror =
            columns[3] < 0
                ? !(choice.IsViewElevation && angles[2].Any(view => view > 90))
                : SaysFromMirror(headings[3]);
        var (lights, views) = (new Vector3[angles[0].Length], new Vector3[angles[0].Length]);
        for (int i = 0; i < lights.Length; i++)
        {
            double light = choice.IsLightElevation ? 90 - angles[theta][i] : angles[theta][i],
                view = choice.IsViewElevation ? 90 - angles[theta + 2][i] : angles[theta + 2][i],
                turn = isRelative || isFromMirror || columns[3] < 0 ? angles[phi][i] : 0;
            if (Math.Max(Math.Abs(light), Math.Abs(view)) > StrayRows.MaxZenith)
            {
                throw file.Error($"row {csv.RowNumbers()[i]} has a zenith of more than a full turn. Fix that row.");
            }

            lights[i] = Directions.FromDegrees(light, angles[phi][i]);
            views[i] = Directions.FromDegrees(
                isAboutMirror ? light + view : view,
                angles[phi + 2][i] + turn + (isFromMirror ? 180 : 0)
            );
        }

        return (lights, views);
    }

    // A table whose azimuth has an unknown name must not pass for a scan in one plane.
    private void RefuseStrayAzimuth()
    {
        if (
            columns.Contains(-1)
            && csv.Header.Where((_, i) => !columns.Contains(i)).FirstOrDefault(LooksLikeAzimuth) is { } stray
        )
        {
            throw file.Error(
                Code.Ambiguous,
                $"the column '{Wording.Excerpt(stray, 30)}' seems to be an azimuth, but does not say whose. "
                    + $"Name it phi_l for the light, or phi_v for the view."
            );
        }
    }

    [GeneratedRegex("b[st]df|transm|dsf", RegexOptions.IgnoreCase)]
    private static partial Regex Transmission();

    private readonly record struct ZenithChoice(bool IsSwapped, bool IsLightElevation, bool IsViewElevation);
}
