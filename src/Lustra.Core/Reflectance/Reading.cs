namespace Lustra.Reflectance;

/// <summary>One measured sample of a BRDF.</summary>
internal readonly record struct Reading(Vector3 Light, Vector3 View, Rgb Value)
{
    /// <summary>Loads one SIMD packet of readings. Lanes past the end repeat the last.</summary>
    public static (Vector3Wide Light, Vector3Wide View, RgbWide Value) Packet(
        ReadOnlySpan<Reading> readings,
        int packet,
        out Mask isReal
    )
    {
        (Vector3Wide Light, Vector3Wide View, RgbWide Value) wide = default;
        for (int lane = 0; lane < Lanes; lane++)
        {
            (wide.Light[lane], wide.View[lane], wide.Value[lane]) = readings[
                Math.Min((packet * Lanes) + lane, readings.Length - 1)
            ];
        }

        isReal = Vector.LessThan(WideInt.Indices, new(readings.Length - (packet * Lanes)));
        return wide;
    }
}
