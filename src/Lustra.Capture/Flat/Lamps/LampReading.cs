namespace Lustra.Capture.Flat.Lamps;

/// <summary>
/// How a file's x and y may lie. Each also stands for its half turn, which gives the same photographs of the relief
/// turned inside out.
/// </summary>
internal enum LampAxes
{
    AsWritten,
    YDown,
    Swapped,
    QuarterTurn,
}

/// <summary>One way to read a file of lights.</summary>
/// <param name="Rows">The row of each photograph.</param>
/// <param name="Axes">How x and y lie.</param>
/// <param name="Cost">Its misfit, its curl, and how much it assumes to be wrong with the file.</param>
/// <param name="Slopes">Those that it gives.</param>
/// <param name="IsShuffled">Whether its rows are far from every usual order.</param>
internal sealed record LampReading(int[] Rows, LampAxes Axes, double Cost, Slopes Slopes, bool IsShuffled)
{
    public double Curl => Slopes.Curls[(int)Axes];

    /// <summary>Whether two lamps are within 25 degrees, and so light the sample much the same.</summary>
    public static bool AreAlike(Vector3 a, Vector3 b) => Vector3.Dot(a, b) > 0.906f;

    public static Vector3 Turned(Vector3 light, LampAxes axes) =>
        axes switch
        {
            LampAxes.YDown => light with { Y = -light.Y },
            LampAxes.Swapped => new(light.Y, light.X, light.Z),
            LampAxes.QuarterTurn => new(-light.Y, light.X, light.Z),
            _ => light,
        };
}
