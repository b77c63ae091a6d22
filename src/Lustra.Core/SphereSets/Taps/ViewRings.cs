using Lustra.Runtime.Taps;
using Lustra.SphereSets.Lobes;

namespace Lustra.SphereSets.Taps;

/// <summary>
/// The views of a table of taps: rings at even steps of <c>(sqrt(1 - cos) + 1 - sqrt(cos)) / 2</c>, which is denser
/// where the albedo climbs toward the horizon.
/// </summary>
internal static class ViewRings
{
    public const int Rings = StoredTaps.Rings,
        Azimuths = StoredTaps.Azimuths;

    /// <summary>The view at a ring, which may be fractional.</summary>
    public static Vector3 View(float ring, int azimuth)
    {
        // With cos(theta) = sin^2 a, the coordinate u of a ring has 2 u - 1 = cos a - sin a.
        float angle = MathF.Acos(((2 * Math.Clamp(ring / (Rings - 1), 0, 1)) - 1) / MathF.Sqrt(2)) - (Pi / 4);
        Vector3 upright = ViewAxis.View(ring > 0 ? MathF.Cos(angle) : 0),
            turn = Directions.FromDegrees(90, 360.0 * azimuth / Azimuths);
        return (turn * upright.X) with { Z = upright.Z };
    }

    /// <summary>Blends values that are given for each view of the table, as tap-table.glsl does.</summary>
    public static Vector3 Blend(Vector3 view, Func<int, Vector3> valueAt)
    {
        float cos = Math.Clamp(view.Z, 0, 1),
            turn = MathF.Atan2(view.Y, view.X) / (2 * Pi);
        var (ring, outward) = Filter.Locate(0.5f * (MathF.Sqrt(1 - cos) + 1 - MathF.Sqrt(cos)) * (Rings - 1), Rings);
        var (left, around) = Filter.Locate((turn - MathF.Floor(turn)) * Azimuths, Azimuths + 1);
        return Filter
            .Bilinear(new Table(valueAt), (left, (left + 1) % Azimuths, around), (ring, ring + 1, outward))
            .AsVector3();
    }

    private readonly struct Table(Func<int, Vector3> valueAt) : ITexels
    {
        public Vector4 this[int azimuth, int ring] => valueAt((ring * Azimuths) + azimuth).AsVector4();
    }
}
