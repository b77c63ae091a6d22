namespace Lustra.Rendering;

/// <summary>
/// A light that moves with the camera: +X is to the right, +Y up and +Z toward the viewer, and the origin is the centre
/// of the object, whose radius is 1. White Lambert, lit head-on by intensity 1, gives a pixel of 1.
/// </summary>
public sealed class Lamp
{
    private const float MinLength = 1e-6f,
        MaxDistance = 1e6f,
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

    /// <summary>Its shape and light, if it is a rectangle.</summary>
    internal RectangleLight? Panel { get; private init; }

    /// <summary>Whether a ray can hit it. A smaller ball is a point, as its cone would be lost in rounding.</summary>
    internal bool HasArea => Panel is not null || Radius > 1e-5f * (1 + Place.Length());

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

    /// <summary>
    /// A glowing rectangle, such as a softbox, whose width is level. It shines from its front alone, and shows only in
    /// reflections.
    /// </summary>
    /// <param name="center">Its position.</param>
    /// <param name="width">Its size from side to side. It runs along X if the lamp faces straight up or down.</param>
    /// <param name="height">Its other size.</param>
    /// <param name="radiance">What a perfect mirror shows of it, as for a pixel of an environment.</param>
    /// <param name="target">The point that it faces; by default the centre of the object.</param>
    public static Lamp Rectangle(Vector3 center, float width, float height, Rgb radiance, Vector3 target = default)
    {
        if (!(width is >= MinLength and <= MaxDistance && height is >= MinLength and <= MaxDistance))
        {
            throw new LustraException(Code.BadOption, "A rectangular light needs sides from 1e-6 to 1e6.");
        }

        return new(center, isDirectional: false, 0, radiance)
        {
            Panel =
                Vector3.Distance(center, target) >= MinLength && target.Length() <= MaxDistance
                    ? RectangleLight.Facing(center, target - center, new(width, height), radiance)
                    : throw new LustraException(
                        Code.BadOption,
                        "A rectangular light must face a point apart from its own centre, within 1e6 of the object."
                    ),
        };
    }

    internal Lamp Turned(Matrix4x4 rotation) =>
        new(Vector3.TransformNormal(Place, rotation), IsDirectional, Radius, Intensity)
        {
            Panel = Panel?.Turned(rotation),
        };
}
