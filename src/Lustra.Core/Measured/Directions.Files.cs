using Lustra.Measured;
using Lustra.Measured.Lab;
using Pairs = (
    System.Numerics.Vector3[] Lights,
    System.Numerics.Vector3[] Views,
    System.Collections.Generic.IReadOnlyList<Lustra.LustraWarning> Warnings
);

namespace Lustra.Numerics;

public static partial class Directions
{
    /// <summary>
    /// Reads the unit vectors of each row of a table with the columns <c>theta_l, phi_l, theta_v, phi_v</c>. The unit
    /// counts only if the file does not state its own.
    /// </summary>
    /// <exception cref="LustraException">The file is missing, or lacks a column, a number or its unit.</exception>
    public static Pairs Load(string path, AngleUnit? unit = null) => Read(InputFile.Read(path), unit);

    /// <summary>As from a path. The stream is read to its end, and left open.</summary>
    public static Pairs Load(Stream stream, AngleUnit? unit = null) => Read(InputFile.Read(stream, "directions"), unit);

    private static Pairs Read(InputFile file, AngleUnit? unit)
    {
        var hints = new ReadHints { CsvAngles = unit };
        CsvTable csv = CsvTable.Open(file, AngleHeadings.Columns);
        var (lights, views) = new DirectionTable(file, csv, hints, isMeasurement: false).AsHeaded();
        return (lights, views, hints.Warnings);
    }
}
