using System.Text.RegularExpressions;

namespace Lustra.Measured.Lab;

/// <summary>
/// Finds the unit of a table's angles, as the degrees in one of it. Columns come as the light's zenith and azimuth,
/// then the view's. A measurement is a whole scan, and not just some directions.
/// </summary>
internal sealed partial class AngleUnits(InputFile file, double[][] angles, ReadHints hints, bool isMeasurement)
{
    private const double Radian = 180 / Math.PI;

    // In radians, rounded up as a file may have them.
    private const double Horizon = 1.6,
        FullTurn = 6.4;

    private const int ManyRows = 8;

    /// <summary>The unit that a heading or a title names, if it names just one.</summary>
    public static double? In(string text) =>
        Name()
            .Matches(text)
            .Select(name =>
                name.Groups["milli"].Success ? Radian / 1e3
                : name.Groups["micro"].Success ? Radian / 1e6
                : name.Groups["rad"].Success ? Radian
                : name.Groups["min"].Success ? 1 / 60.0
                : name.Groups["sec"].Success ? 1 / 3600.0
                : name.Groups["gon"].Success ? 0.9
                : 1
            )
            .Distinct()
            .ToArray()
            is [var only]
            ? only
            : null;

    /// <summary>Converts the columns to degrees, in place. The user's word never overrules the file's.</summary>
    /// <param name="stated">What the heading of each says.</param>
    /// <param name="title">What the title says, which may be about something else.</param>
    public void ToDegrees(double?[] stated, double? title)
    {
        double[] reach = Array.ConvertAll(angles, column => column.Select(Math.Abs).DefaultIfEmpty().Max());
        double? common = stated.FirstOrDefault(unit => unit is not null) ?? (title < 1 ? title : null);
        var (zeniths, azimuths) = (Math.Max(reach[0], reach[2]), Math.Max(reach[1], reach[3]));
        double zenithUnit = 1,
            azimuthUnit = 1;
        if (common is null && zeniths <= FullTurn && azimuths <= FullTurn)
        {
            zenithUnit = azimuthUnit = hints.CsvAngles switch
            {
                AngleUnit.Degrees => 1,
                AngleUnit.Radians => Radian,
                _ => title ?? FromEvidence(zeniths),
            };
        }
        else if (common is null && azimuths <= FullTurn && hints.CsvAngles != AngleUnit.Degrees && HasHalfTurn())
        {
            Tell("its azimuths are read in radians, as they stay within 2 pi and one is pi", AngleUnit.Degrees);
            azimuthUnit = Radian;
        }

        for (int i = 0; i < angles.Length; i++)
        {
            // A column without a unit takes that of the others, if its range is plausible in that unit.
            bool suits = common > 1 ? reach[i] <= FullTurn : reach[i] > 360 || i % 2 == 0;
            double unit = stated[i] ?? (suits ? common : null) ?? (i % 2 == 0 ? zenithUnit : azimuthUnit);
            angles[i] = Array.ConvertAll(angles[i], angle => angle * unit);
        }
    }

    private double FromEvidence(double zeniths)
    {
        double[] sizes = [.. angles.SelectMany(column => column).Select(Math.Abs).Where(size => size > 0).Distinct()];
        if (sizes.Length == 0)
        {
            return 1;
        }

        // Round numbers are evidence for a unit. With few distinct angles they must be rounder, or it could be chance.
        double step = sizes.Length switch { 1 => 5, < 4 => 1, _ => 0.5 };
        bool fillsHemisphere =
            angles[0].Length >= ManyRows
            && zeniths is > 0.7 and <= Horizon
            && (angles[3].Max() - angles[3].Min() > 2.5 || (isMeasurement && angles[0].Any(light => light > 0.1)));
        string? evidence =
            HasHalfTurn() ? "one azimuth is pi"
            : sizes.All(size => size > 0.008 && Math.Abs(Math.IEEERemainder(size * Radian, step)) < 0.03)
                ? "they are then round numbers of degrees"
            : fillsHemisphere ? "they then span the hemisphere"
            : null;
        if (evidence is not null)
        {
            Tell($"its angles are read in radians, as all are small and {evidence}", AngleUnit.Degrees);
            return Radian;
        }

        if (zeniths > Horizon)
        {
            return 1;
        }

        if (isMeasurement || !sizes.All(size => size < 0.25 || Math.Abs(Math.IEEERemainder(size, 0.05)) < 1e-9))
        {
            throw file.Error(
                Code.Ambiguous,
                $"every angle is small enough to be in radians. "
                    + $"Say which with {LoadOption.CsvAngles.Is(AngleUnit.Degrees)} or "
                    + $"{LoadOption.CsvAngles.Is(AngleUnit.Radians)}."
            );
        }

        Tell("its angles are small, but are read in degrees, as they are round numbers", AngleUnit.Radians);
        return 1;
    }

    private bool HasHalfTurn() =>
        angles[1].Concat(angles[3]).Any(azimuth => Math.Abs(Math.Abs(azimuth) - Math.PI) < 0.002);

    private void Tell(string decision, AngleUnit other) =>
        hints.Decide(Code.AngleUnitGuessed, $"{decision}. {LoadOption.CsvAngles.Is(other)} overrides that.");

    // U+FFFD is a byte that was not UTF-8. It is a micro sign before "rad", and a degree sign if it is all of a unit.
    [GeneratedRegex(
        @"(?<![a-z])((?<milli>m|milli)?(?<micro>[u\u00B5\u03BC\uFFFD]|micro)?(?<rad>rad(ian)?s?)|deg(ree)?s?"
            + @"|(?<gon>gons?)|arc ?((?<min>min(ute)?s?)|(?<sec>sec(ond)?s?)))\b"
            + @"|\u00B0|(?<![a-z])\uFFFD(?=\s*([)\]]|$))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Name();
}
