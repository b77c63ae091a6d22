namespace Lustra.Numerics;

/// <summary>A smooth function of a direction above the horizon, tabulated most finely at grazing angles.</summary>
internal sealed class HemisphereTable
{
    // As a share of a right angle. Most functions have only a limit at the horizon, and no value.
    private const float MinElevation = 1e-4f;

    private readonly Volume values;
    private readonly bool isIsotropic;

    /// <summary>Tabulates a function. With one azimuth it is taken to be isotropic.</summary>
    public HemisphereTable(int elevations, int azimuths, Func<Vector3, Rgb> function)
    {
        isIsotropic = azimuths == 1;
        values = Volume.Tabulate(elevations, isIsotropic ? 1 : azimuths + 1, (x, y) =>
        {
            // Even steps in the square root of the elevation. The last row repeats the first, so the azimuth wraps.
            double t = x / (elevations - 1.0),
                phi = (360.0 * (y % azimuths) / azimuths) - 180;
            return function(Directions.FromDegrees(90 * (1 - Math.Max(t * t, MinElevation)), phi));
        });
    }

    public RgbWide At(in Vector3Wide direction)
    {
        Wide t = SafeSqrt(1 - (direction.Theta * (2 / Pi))),
            turn = isIsotropic ? Wide.Zero : (direction.Phi * (0.5f / Pi)) + 0.5f;
        return values.At(t, turn);
    }
}
