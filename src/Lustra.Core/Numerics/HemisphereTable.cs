namespace Lustra.Numerics;

/// <summary>A smooth function of a direction above the horizon, tabulated most finely at grazing angles.</summary>
internal sealed class HemisphereTable
{
    // The horizon itself is a limit that most functions cannot be asked for.
    private const float MinCosine = 1e-4f;

    private readonly Volume values;
    private readonly bool isIsotropic;

    /// <summary>Tabulates a function. With one azimuth it is taken to be isotropic.</summary>
    public HemisphereTable(int elevations, int azimuths, Func<Vector3, Rgb> function)
    {
        isIsotropic = azimuths == 1;
        values = new(new VolumeShape(elevations, azimuths + 1, 2));
        for (int y = 0; y < azimuths; y++)
        {
            for (int x = 0; x < elevations; x++)
            {
                // Even steps in the square root of the elevation.
                double t = x / (elevations - 1.0);
                Vector3 direction = Directions.FromDegrees(
                    90 * (1 - Math.Max(t * t, MinCosine)),
                    (360.0 * y / azimuths) - 180
                );
                values[x, y, 0] = function(direction).ToVector4();
                values[x, azimuths, 0] = values[x, 0, 0];
            }
        }
    }

    public RgbWide At(in Vector3Wide direction)
    {
        Wide t = SafeSqrt(1 - (direction.Theta * (2 / Pi))),
            turn = isIsotropic ? Wide.Zero : (direction.Phi * (0.5f / Pi)) + 0.5f;
        VolumeCell cell = values.Shape.LocateUnit(new(t, turn, Wide.Zero));
        return values.Sample(ref cell, out _);
    }
}
