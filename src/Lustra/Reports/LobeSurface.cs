using Lustra.Analysis;

namespace Lustra.Reports;

/// <summary>
/// The BRDF over all view directions for one light, on a polar grid that is centred on the mirror direction, is densest
/// there, and ends at the horizon.
/// </summary>
internal sealed class LobeSurface
{
    /// <summary>The light lies toward -x, at <paramref name="theta"/> degrees from the normal.</summary>
    public LobeSurface(Brdf brdf, float theta)
    {
        ArgumentNullException.ThrowIfNull(brdf);
        ArgumentOutOfRangeException.ThrowIfNegative(theta);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(theta, 90);
        InPlane = Cut.Polar(theta).Trace(brdf, withCosine: false);
        Vector3 light = Numerics.Directions.FromDegrees(theta, 180),
            mirror = Numerics.Directions.FromDegrees(theta, 0);
        Vector3 down = Vector3.Cross(Vector3.UnitY, mirror);
        for (int spoke = 0; spoke < Spokes; spoke++)
        {
            var (sin, cos) = float.SinCosPi(2f * spoke / Spokes);
            Vector3 outward = (down * cos) + (Vector3.UnitY * sin);
            float horizon = 0.99f * MathF.Atan2(mirror.Z, -outward.Z);
            for (int ring = 0; ring < Rings; ring++)
            {
                var (away, along) = MathF.SinCos(horizon * MathF.Pow(ring / (Rings - 1f), 2.5f));
                Directions[(spoke * Rings) + ring] = (mirror * along) + (outward * away);
            }
        }

        brdf.Evaluate([.. Enumerable.Repeat(light, Values.Length)], Directions, Values);
    }

    /// <summary>How many views lie on each spoke, from the mirror direction outward.</summary>
    public static int Rings => 64;

    public static int Spokes => 96;

    /// <summary>f in the plane of incidence, by the view's angle. Positive angles are on the mirror's side.</summary>
    public Curve InPlane { get; }

    /// <summary>The views, spoke by spoke.</summary>
    public Vector3[] Directions { get; } = new Vector3[Rings * Spokes];

    /// <summary>f at each view.</summary>
    public Rgb[] Values { get; } = new Rgb[Rings * Spokes];
}
