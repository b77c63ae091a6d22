using Lustra.Files;
using Lustra.Measured.Lab;
using Lustra.Reflectance;

namespace Lustra.Measured;

/// <summary>The pairs of directions in a CSV file with the columns <c>theta_l, phi_l, theta_v, phi_v</c>.</summary>
public sealed class DirectionPairs
{
    private const int BlockRows = 4096;

    private readonly Vector3[] lights,
        views;

    private DirectionPairs(InputFile file, AngleUnit? unit)
    {
        var hints = new ReadHints { CsvAngles = unit };
        CsvTable csv = CsvTable.Open(file, AngleHeadings.Columns);
        (lights, views) = new DirectionTable(file, csv, hints, isMeasurement: false).AsHeaded();
        Warnings = hints.Warnings;
    }

    /// <summary>The unit vector toward the light in each row.</summary>
    public ReadOnlySpan<Vector3> Lights => lights;

    /// <summary>The unit vector toward the viewer in each row.</summary>
    public ReadOnlySpan<Vector3> Views => views;

    /// <summary>What was decided where the file does not say.</summary>
    public IReadOnlyList<LustraWarning> Warnings { get; }

    /// <summary>Reads a file. The unit counts only if the file does not state its own.</summary>
    /// <exception cref="LustraException">The file is missing, or lacks a column, a number or its unit.</exception>
    public static DirectionPairs Load(string path, AngleUnit? unit = null) => new(InputFile.Read(path), unit);

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <exception cref="LustraException">It lacks a column or a number.</exception>
    public static DirectionPairs Load(Stream stream, AngleUnit? unit = null) =>
        new(InputFile.Read(stream, "directions"), unit);

    /// <summary>The value of f for each row. Zero threads means one a core.</summary>
    public Rgb[] Evaluate(Brdf brdf, int threads = 0)
    {
        ArgumentNullException.ThrowIfNull(brdf);
        var values = new Rgb[lights.Length];
        Workers.For((values.Length + BlockRows - 1) / BlockRows, threads, block =>
        {
            Range rows = (block * BlockRows)..Math.Min((block + 1) * BlockRows, values.Length);
            brdf.Evaluate(lights.AsSpan(rows), views.AsSpan(rows), values.AsSpan(rows));
        });
        return values;
    }
}
