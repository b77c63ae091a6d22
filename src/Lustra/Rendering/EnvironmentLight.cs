namespace Lustra.Rendering;

/// <summary>Light drawn from a source: where it comes from, how far away that is, its radiance, and its density per steradian.</summary>
internal struct LightSample
{
    public Vector3Wide Direction;
    public Wide Distance,
        Pdf;
    public RgbWide Radiance;
}

/// <summary>An environment map placed in a scene, with a table for drawing directions by their brightness.</summary>
internal sealed class EnvironmentLight
{
    private readonly EnvironmentMap map;
    private readonly float turn,
        intensity;
    private readonly Histogram2D table;

    /// <summary>Places the map; <paramref name="importance"/> scales the chance of a direction by the sine of its elevation.</summary>
    public EnvironmentLight(EnvironmentMap map, float rotation, float intensity, Func<float, float> importance)
    {
        (this.map, turn, this.intensity) = (map, rotation % 360 / 360, intensity);
        table = map.Brightness.Weighted(importance);
    }

    public bool IsUniform => map.IsUniform;

    public LightSample Sample(Vector2Wide random)
    {
        Vector2Wide point = table.Sample(random, out Wide density);
        Vector3Wide direction = EnvironmentMap.ToDirection(new(point.X - turn, point.Y));
        return new()
        {
            Direction = direction,
            Distance = new(float.MaxValue),
            Pdf = PerSteradian(density, direction),
            Radiance = map.Radiance(point) * intensity,
        };
    }

    /// <summary>The radiance from a direction, and the density with which <see cref="Sample"/> draws it.</summary>
    public RgbWide Radiance(in Vector3Wide direction, out Wide pdf)
    {
        Vector2Wide point = EnvironmentMap.ToPoint(direction);
        point.X = Fraction(point.X + turn);
        pdf = PerSteradian(table.Density(point), direction);
        return map.Radiance(point) * intensity;
    }

    private static Wide PerSteradian(Wide density, in Vector3Wide direction) =>
        density / (2 * Pi * Pi * Max(Sqrt(Square(direction.X) + Square(direction.Z)), 1e-6f));
}
