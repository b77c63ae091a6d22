namespace Lustra.Rendering;

/// <summary>A sample of a light: its direction, distance and radiance, and its pdf per steradian.</summary>
internal struct LightSample
{
    public Vector3Wide Direction;
    public Wide Distance,
        Pdf;
    public RgbWide Radiance;
}

/// <summary>An environment map placed in a scene, importance-sampled by its brightness.</summary>
internal sealed class EnvironmentLight
{
    private readonly EnvironmentMap map;
    private readonly float turn,
        intensity;
    private readonly Histogram2D table;

    /// <summary>
    /// Rotates and scales the map. <paramref name="importance"/> takes the sine of a direction's elevation, and returns
    /// a factor for its probability.
    /// </summary>
    public EnvironmentLight(EnvironmentMap map, float rotation, float intensity, Func<float, float> importance)
    {
        (this.map, turn, this.intensity) = (map, rotation % 360 / 360, intensity);
        table = map.Importance.Weighted(importance);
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

    /// <summary>The radiance from a direction, and the pdf of <see cref="Sample"/> there.</summary>
    public RgbWide Radiance(in Vector3Wide direction, out Wide pdf)
    {
        Vector2Wide point = EnvironmentMap.ToPoint(direction);
        point.X = Fraction(point.X + turn);
        pdf = PerSteradian(table.Pdf(point), direction);
        return map.Radiance(point) * intensity;
    }

    // The Jacobian of the latitude-longitude map is 2 pi^2 sin(theta).
    private static Wide PerSteradian(Wide density, in Vector3Wide direction) =>
        density / (2 * Pi * Pi * Max(Sqrt(Square(direction.X) + Square(direction.Z)), 1e-6f));
}
