namespace Lustra.Rendering;

/// <summary>The light that a <see cref="Lamp"/> in world space sends to points.</summary>
internal static class LampLight
{
    /// <summary>
    /// The light from a point or directional lamp. For such a delta light, Radiance holds irradiance and the pdf is 1.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static LightSample Arriving(Lamp lamp, in Vector3Wide position)
    {
        RgbWide irradiance = new(lamp.Intensity * Pi);
        if (lamp.IsDirectional)
        {
            return new()
            {
                Direction = new(lamp.Place),
                Distance = new(float.MaxValue),
                Pdf = Wide.One,
                Radiance = irradiance,
            };
        }

        Vector3Wide offset = new Vector3Wide(lamp.Place) - position;
        Wide distance = Max(offset.Length(), 1e-6f);
        return new()
        {
            Direction = offset * (1 / distance),
            Distance = distance,
            Pdf = Wide.One,
            Radiance = irradiance / Square(distance),
        };
    }

    /// <summary>
    /// Samples uniformly the directions that a rectangle or a ball subtends. A ball gives no light to points inside it.
    /// </summary>
    public static LightSample Sample(Lamp lamp, in Vector3Wide position, Vector2Wide random)
    {
        if (lamp.Panel is { } panel)
        {
            return panel.Sample(position, random);
        }

        Vector3Wide offset = new Vector3Wide(lamp.Place) - position;
        Vector3Wide local = Directions.FromVersine(random.Y * ConeVersine(lamp, offset), random.X);
        return Toward(lamp, position, Frame.About(offset.Normalized()).ToWorld(local), out _);
    }

    /// <summary>
    /// What <see cref="Sample"/> would give for this direction, and whether the direction hits the lamp at all.
    /// </summary>
    public static LightSample Toward(Lamp lamp, in Vector3Wide position, in Vector3Wide direction, out Mask isHit)
    {
        if (lamp.Panel is { } panel)
        {
            return panel.Toward(position, direction, out isHit);
        }

        Vector3Wide offset = new Vector3Wide(lamp.Place) - position,
            across = offset.Cross(direction);
        float radiusSquared = lamp.Radius * lamp.Radius;
        Wide along = offset.Dot(direction),
            halfChordSquared = radiusSquared - across.Dot(across);
        isHit = (halfChordSquared > 0) & (along > 0);
        return new()
        {
            Direction = direction,
            Distance = along - SafeSqrt(halfChordSquared),
            Pdf = 1 / Max(2 * Pi * ConeVersine(lamp, offset), Tiny),
            Radiance = new RgbWide(lamp.Intensity / radiusSquared).Where(offset.Dot(offset) > radiusSquared),
        };
    }

    // 1 - cos of the cone's half angle, in a form that avoids cancellation for a small, distant lamp.
    private static Wide ConeVersine(Lamp lamp, in Vector3Wide offset)
    {
        Wide sinSquared = Min(lamp.Radius * lamp.Radius / Max(offset.Dot(offset), Tiny), 1);
        return sinSquared / (1 + Sqrt(1 - sinSquared));
    }
}
