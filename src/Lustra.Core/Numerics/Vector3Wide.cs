namespace Lustra.Numerics;

/// <summary>A 3D vector in each SIMD lane, stored as one vector for each component.</summary>
[method: MethodImpl(AggressiveInlining)]
internal struct Vector3Wide(Wide x, Wide y, Wide z)
{
    public Wide X = x,
        Y = y,
        Z = z;

    [MethodImpl(AggressiveInlining)]
    public Vector3Wide(Vector3 value)
        : this(new Wide(value.X), new Wide(value.Y), new Wide(value.Z)) { }

    /// <summary>For a unit vector, the squared sine of its polar angle, without the cancellation of 1 - z^2.</summary>
    public readonly Wide SinSquared
    {
        [MethodImpl(AggressiveInlining)]
        get => MultiplyAdd(X, X, Y * Y);
    }

    public readonly Wide Theta
    {
        [MethodImpl(AggressiveInlining)]
        get => Atan2(Sqrt(SinSquared), Z);
    }

    public readonly Wide Phi
    {
        [MethodImpl(AggressiveInlining)]
        get => Atan2(Y, X);
    }

    public Vector3 this[int lane]
    {
        [MethodImpl(AggressiveInlining)]
        readonly get => new(X[lane], Y[lane], Z[lane]);
        [MethodImpl(AggressiveInlining)]
        set => (Lane(ref X, lane), Lane(ref Y, lane), Lane(ref Z, lane)) = (value.X, value.Y, value.Z);
    }

    [MethodImpl(AggressiveInlining)]
    public static Vector3Wide operator +(in Vector3Wide a, in Vector3Wide b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(AggressiveInlining)]
    public static Vector3Wide operator -(in Vector3Wide a, in Vector3Wide b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(AggressiveInlining)]
    public static Vector3Wide operator -(in Vector3Wide a) => new(-a.X, -a.Y, -a.Z);

    [MethodImpl(AggressiveInlining)]
    public static Vector3Wide operator *(in Vector3Wide a, Wide scale) => new(a.X * scale, a.Y * scale, a.Z * scale);

    public static Vector3Wide FromAngles(Wide theta, Wide phi)
    {
        var (sin, cos) = SinCos(theta);
        return FromPolar(sin, cos, phi);
    }

    public static Vector3Wide FromPolar(Wide sinTheta, Wide cosTheta, Wide phi)
    {
        var (sin, cos) = SinCos(phi);
        return new(sinTheta * cos, sinTheta * sin, cosTheta);
    }

    [MethodImpl(AggressiveInlining)]
    public static Vector3Wide Select(Mask mask, in Vector3Wide a, in Vector3Wide b) =>
        new(WideMath.Select(mask, a.X, b.X), WideMath.Select(mask, a.Y, b.Y), WideMath.Select(mask, a.Z, b.Z));

    [MethodImpl(AggressiveInlining)]
    public readonly Wide Dot(in Vector3Wide b) => MultiplyAdd(X, b.X, MultiplyAdd(Y, b.Y, Z * b.Z));

    [MethodImpl(AggressiveInlining)]
    public readonly Vector3Wide Cross(in Vector3Wide b) =>
        new((Y * b.Z) - (Z * b.Y), (Z * b.X) - (X * b.Z), (X * b.Y) - (Y * b.X));

    [MethodImpl(AggressiveInlining)]
    public readonly Wide Length() => Sqrt(Dot(this));

    /// <summary>The unit vector, or zero for zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Vector3Wide Normalized() => this * (1 / Max(Length(), Tiny));

    /// <summary>The mirror image about a unit axis; both vectors point away from the surface.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Vector3Wide ReflectedAbout(in Vector3Wide axis) => (axis * (2 * Dot(axis))) - this;

    [MethodImpl(AggressiveInlining)]
    public readonly Vector3Wide TurnedAboutZ(Wide sin, Wide cos) =>
        new((X * cos) - (Y * sin), (X * sin) + (Y * cos), Z);

    [MethodImpl(AggressiveInlining)]
    public readonly Vector3Wide TurnedAboutY(Wide sin, Wide cos) =>
        new((X * cos) + (Z * sin), Y, (Z * cos) - (X * sin));

    /// <summary>The sine and cosine of the azimuth, which is 0 on the z axis.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly (Wide Sin, Wide Cos) Azimuth()
    {
        Wide radius = Sqrt(SinSquared);
        Mask offAxis = radius > Tiny;
        return (Where(offAxis, Y / radius), WideMath.Select(offAxis, X / radius, Wide.One));
    }
}
