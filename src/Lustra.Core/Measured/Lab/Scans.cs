namespace Lustra.Measured.Lab;

internal static class Scans
{
    // In degrees.
    private const float Step = 5;

    /// <summary>The readings in groups of about one incidence, from the normal to the horizon.</summary>
    public static Reading[][] Of(IEnumerable<Reading> readings) =>
        [
            .. from reading in readings
            group reading by MathF.Round(MathF.Acos(Math.Min(reading.Light.Z, 1)) / Directions.Degree / Step) into scan
            orderby scan.Key
            select scan.ToArray(),
        ];
}
