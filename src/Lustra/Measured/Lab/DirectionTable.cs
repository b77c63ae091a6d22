using System.Text.RegularExpressions;
using Lustra.Files;

namespace Lustra.Measured.Lab;

/// <summary>The light and the view of each row of a CSV file.</summary>
internal sealed partial class DirectionTable
{
    /// <summary>The horizon, rounded up as a file may have it.</summary>
    public const double MaxRadians = 1.6;

    public const string Doubt =
        "every angle is small enough to be in radians. "
        + $"Say which with {OptionNames.CsvAngles} = Degrees or {OptionNames.CsvAngles} = Radians.";

    private static readonly string[] Light = ["l", "i", "in", "light"],
        View = ["v", "o", "out", "s", "r", "view"],
        Detector = ["measure", "measurement", "scatter", "scattering", "view", "viewing", "detector", "exit"];
    private static readonly string[][] Columns =
    [
        [.. Named("theta", Light), "incident angle", "incidence angle", "angle of incidence", "incidence", "aoi"],
        Named("phi", Light),
        [.. Named("theta", View), .. Detector.Select(word => $"{word} angle")],
        [.. Named("phi", View), "delta phi", "relative azimuth"],
    ];

    /// <param name="file">The table.</param>
    /// <param name="hint">The unit, if the table does not say.</param>
    /// <param name="mayBeInPlane">Whether the azimuths may be missing, as in a scan with two signed angles.</param>
    public DirectionTable(InputFile file, AngleUnit? hint, bool mayBeInPlane = false)
    {
        Csv =
            CsvTable.TryOpen(file, Columns, out _)
            ?? (mayBeInPlane ? CsvTable.TryOpen(file, [Columns[0], Columns[2]], out _) : null)
            ?? CsvTable.Open(file, Columns);
        int[] columns = Array.ConvertAll(Columns, Csv.Find);
        AngleColumns = Array.FindAll(columns, column => column >= 0);
        RefuseStrayAzimuth(file, columns);
        List<double>[] read = Csv.Numbers(AngleColumns),
            angles = Array.ConvertAll(columns, column =>
                column < 0 ? [.. new double[read[0].Count]] : read[Array.IndexOf(AngleColumns, column)]
            );
        AngleUnit?[] stated = Array.ConvertAll(columns, column => column < 0 ? null : UnitIn(Csv.Heading(column)));

        // One hint serves all of a command's files, so it must not overrule one that is plainly in degrees.
        bool isLarge = angles[0].Concat(angles[2]).Any(theta => Math.Abs(theta) > 2 * MaxRadians);
        AngleUnit? common = stated.FirstOrDefault(unit => unit is not null) ?? (isLarge ? null : hint);
        bool isSmall = angles
            .Select((column, i) => column.All(angle => Math.Abs(angle) <= (i % 2 == 0 ? MaxRadians : 4 * MaxRadians)))
            .All(small => small);
        common ??= isSmall ? UnitIn(Csv.Title) : null;
        IsUnitInDoubt = common is null && isSmall && angles.Any(column => column.Any(angle => angle != 0));

        IEnumerable<double> Degrees(int i) =>
            (stated[i] ?? common) == AngleUnit.Radians ? angles[i].Select(double.RadiansToDegrees) : angles[i];

        // A scan in the plane of incidence has its mirror direction where the two angles are equal.
        Origin = columns[3] < 0 ? AzimuthOrigin.Mirror : AzimuthOrigin.Light;
        IEnumerable<double> viewAzimuths =
            columns[3] < 0 ? Degrees(1).Select(phi => phi + 180)
            : columns[3] == Csv.Find(Columns[3][^2..]) ? Degrees(3).Zip(Degrees(1), (turn, phi) => phi + turn)
            : Degrees(3);
        (Lights, Views) = (
            [.. Degrees(0).Zip(Degrees(1), Directions.FromDegrees)],
            [.. Degrees(2).Zip(viewAzimuths, Directions.FromDegrees)]
        );
    }

    public int[] AngleColumns { get; }

    /// <summary>Where the view's azimuth was counted from.</summary>
    public AzimuthOrigin Origin { get; }

    public CsvTable Csv { get; }

    public Vector3[] Lights { get; }

    public Vector3[] Views { get; }

    /// <summary>Whether the angles were taken as degrees with nothing to show that they are.</summary>
    public bool IsUnitInDoubt { get; }

    // A table whose azimuth has an unknown name must not pass for a scan in one plane.
    private void RefuseStrayAzimuth(InputFile file, int[] columns)
    {
        if (
            columns.Contains(-1)
            && Csv.Header.Where((_, i) => !columns.Contains(i)).FirstOrDefault(name => Azimuth().IsMatch(name))
                is { } stray
        )
        {
            throw file.Error(
                $"the column '{Wording.Excerpt(stray, 30)}' seems to be an azimuth, but does not say whose. "
                    + "Name it phi_l for the light, or phi_v for the view."
            );
        }
    }

    private static string[] Named(string angle, string[] suffixes) =>
        Array.ConvertAll(suffixes, suffix => $"{angle}_{suffix}");

    private static AngleUnit? UnitIn(string text) =>
        (Degree().IsMatch(text), Radian().IsMatch(text)) switch
        {
            (true, false) => AngleUnit.Degrees,
            (false, true) => AngleUnit.Radians,
            _ => null,
        };

    [GeneratedRegex(@"phi|\u03C6|azim", RegexOptions.IgnoreCase)]
    private static partial Regex Azimuth();

    [GeneratedRegex(@"(?<![a-z])deg(ree)?s?\b|\u00B0", RegexOptions.IgnoreCase)]
    private static partial Regex Degree();

    [GeneratedRegex(@"(?<![a-z])rad(ian)?s?\b", RegexOptions.IgnoreCase)]
    private static partial Regex Radian();
}
