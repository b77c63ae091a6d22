namespace Lustra.Rendering;

/// <summary>
/// A light that moves with the camera: +X is to the right, +Y up and +Z toward the viewer, and the origin is the centre
/// of the object, whose radius is 1. White Lambert, lit head-on by intensity 1, gives a pixel of 1.
/// </summary>
public sealed class Lamp
{
    private const float MaxDistance = 1e6f,
        MaxIntensity = 1e12f;

    private Lamp(Vector3 place, bool isDirectional, float radius, Rgb intensity)
    {
        (Place, IsDirectional, Radius, Intensity) = (place, isDirectional, radius, intensity);
        if (
            !(
                place.Length() <= MaxDistance
                && radius is >= 0 and <= MaxDistance
                && intensity.Min >= 0
                && intensity.Max <= MaxIntensity
            )
        )
        {
            throw new LustraException(
                Code.BadOption,
                "A light needs finite angles, a place within 1e6 of the object and an intensity from 0 to 1e12."
            );
        }
    }

    /// <summary>The direction toward the light, or its position.</summary>
    internal Vector3 Place { get; }

    internal bool IsDirectional { get; }

    internal float Radius { get; }

    internal Rgb Intensity { get; }

    /// <summary>A distant light.</summary>
    /// <param name="phi">Its angle from the view, in degrees.</param>
    /// <param name="gamma">Its angle about the view, in degrees: 0 is to the right and 90 above.</param>
    /// <param name="intensity">Its colour and strength.</param>
    public static Lamp Directional(float phi, float gamma, Rgb intensity) =>
        new(Directions.FromDegrees(phi, gamma), isDirectional: true, 0, intensity);

    /// <summary>
    /// A point that has the given intensity at distance 1, and falls off with the square of the distance.
    /// </summary>
    public static Lamp Point(Vector3 position, Rgb intensity) => new(position, isDirectional: false, 0, intensity);

    /// <summary>
    /// A glowing ball that gives as much light as the point at its centre would, with soft shadows. It shows only in
    /// reflections.
    /// </summary>
    public static Lamp Area(Vector3 position, float radius, Rgb intensity) =>
        new(position, isDirectional: false, radius, intensity);

    internal Lamp Turned(Matrix4x4 rotation) =>
        new(Vector3.TransformNormal(Place, rotation), IsDirectional, Radius, Intensity);
}
