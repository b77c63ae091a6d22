namespace Lustra.Rendering;

/// <summary>A glowing rectangle, and the light that it sends to points.</summary>
/// <param name="Center">Its position.</param>
/// <param name="Right">The unit vector along its width.</param>
/// <param name="Up">The unit vector along its height. It shines toward the cross product of the two.</param>
/// <param name="HalfSize">Half its width and height.</param>
/// <param name="Radiance">Of its front.</param>
internal sealed record RectangleLight(Vector3 Center, Vector3 Right, Vector3 Up, Vector2 HalfSize, Rgb Radiance)
{
    // Under this solid angle, sampling by angle is lost in rounding, and sampling by area is as good.
    private const float MinSolidAngle = 0.01f;

    /// <summary>A rectangle whose front faces the given way, and whose width is level.</summary>
    public static RectangleLight Facing(Vector3 center, Vector3 forward, Vector2 size, Rgb radiance)
    {
        forward = Vector3.Normalize(forward);
        Vector3 level = Vector3.Cross(Vector3.UnitY, forward),
            right = level.Length() > 1e-6f ? Vector3.Normalize(level) : Vector3.UnitX;
        return new(center, right, Vector3.Cross(forward, right), size / 2, radiance);
    }

    public RectangleLight Turned(Matrix4x4 rotation) =>
        this with
        {
            Center = Vector3.TransformNormal(Center, rotation),
            Right = Vector3.TransformNormal(Right, rotation),
            Up = Vector3.TransformNormal(Up, rotation),
        };

    /// <summary>Samples uniformly the directions that it subtends. It gives no light to points behind it.</summary>
    public LightSample Sample(in Vector3Wide position, Vector2Wide random)
    {
        Vector3Wide center = ToLocal(new Vector3Wide(Center) - position);
        Wide solidAngle = SolidAngle(center);
        Vector3Wide byArea = new(
            center.X + (((2 * random.X) - 1) * HalfSize.X),
            center.Y + (((2 * random.Y) - 1) * HalfSize.Y),
            center.Z
        );
        Vector3Wide point = Vector3Wide.Select(solidAngle > MinSolidAngle, ByAngle(center, solidAngle, random), byArea),
            direction =
                (new Vector3Wide(Right) * point.X)
                + (new Vector3Wide(Up) * point.Y)
                + (new Vector3Wide(Vector3.Cross(Up, Right)) * point.Z);
        return Arriving(direction.Normalized(), point.Length(), center.Z, solidAngle);
    }

    /// <summary>
    /// What <see cref="Sample"/> would give for this direction, and whether the direction hits the front at all.
    /// </summary>
    public LightSample Toward(in Vector3Wide position, in Vector3Wide direction, out Mask isHit)
    {
        Vector3Wide center = ToLocal(new Vector3Wide(Center) - position),
            local = ToLocal(direction);
        Wide distance = center.Z / Max(local.Z, Tiny);
        isHit =
            (center.Z > 0)
            & (local.Z > 0)
            & (Abs((local.X * distance) - center.X) < HalfSize.X)
            & (Abs((local.Y * distance) - center.Y) < HalfSize.Y);
        return Arriving(direction, distance, center.Z, SolidAngle(center));
    }

    // The signed solid angle of the rectangle's band, from straight ahead to x.
    private Wide BandAngle(in Vector3Wide center, Wide x)
    {
        return ToCorner(x, center.Y + HalfSize.Y, center.Z) - ToCorner(x, center.Y - HalfSize.Y, center.Z);

        static Wide ToCorner(Wide x, Wide y, Wide z) => Atan2(x * y, z * new Vector3Wide(x, y, z).Length());
    }

    private Wide SolidAngle(in Vector3Wide center) =>
        BandAngle(center, center.X + HalfSize.X) - BandAngle(center, center.X - HalfSize.X);

    // The map of Urena, Fajardo and King (2013), in a form that keeps its precision at grazing angles. With d the
    // distance to the plane, and b0 and b1 the angles atan(y / d) of the lower and upper edges, the part of the
    // rectangle's band from 0 to x subtends A where
    //   x = d sin A / (2 sqrt((sin^2((b1 - b0) / 2) - sin^2(A / 2)) (cos^2((b1 + b0) / 2) - sin^2(A / 2)))).
    // Along that column the sine of the elevation is uniform.
    private Vector3Wide ByAngle(in Vector3Wide center, Wide solidAngle, Vector2Wide random)
    {
        Wide left = center.X - HalfSize.X,
            bottom = center.Y - HalfSize.Y,
            top = center.Y + HalfSize.Y,
            low = Atan2(bottom, center.Z),
            high = Atan2(top, center.Z);
        var (sin, cos) = SinCos((BandAngle(center, left) + (random.X * solidAngle)) * 0.5f);
        Wide room =
                (Square(SinCos((high - low) * 0.5f).Sin) - Square(sin))
                * (Square(SinCos((high + low) * 0.5f).Cos) - Square(sin)),
            x = Min(Max(center.Z * sin * cos / Sqrt(Max(room, Tiny)), left), center.X + HalfSize.X),
            columnSquared = Square(x) + Square(center.Z),
            lowest = bottom / Sqrt(columnSquared + Square(bottom)),
            rise = Lerp(lowest, top / Sqrt(columnSquared + Square(top)), random.Y),
            y = rise * Sqrt(columnSquared / Max(1 - Square(rise), 1e-12f));
        return new(x, Min(Max(y, bottom), top), center.Z);
    }

    // Here z runs from a lit point toward the plane.
    private Vector3Wide ToLocal(in Vector3Wide vector) =>
        new(vector.Dot(new(Right)), vector.Dot(new(Up)), vector.Dot(new(Vector3.Cross(Up, Right))));

    private LightSample Arriving(in Vector3Wide direction, Wide distance, Wide toPlane, Wide solidAngle)
    {
        Wide byArea = toPlane / distance * (4 * HalfSize.X * HalfSize.Y) / Square(distance);
        return new()
        {
            Direction = direction,
            Distance = distance,
            Pdf = Where(toPlane > 0, 1 / Max(Select(solidAngle > MinSolidAngle, solidAngle, byArea), Tiny)),
            Radiance = new(Radiance),
        };
    }
}
