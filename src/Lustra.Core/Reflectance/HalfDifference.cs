namespace Lustra.Reflectance;

/// <summary>
/// Rusinkiewicz's (1998) coordinates: the half vector, and the difference vector, which is the light in the half
/// vector's frame.
/// </summary>
internal readonly struct HalfDifference
{
    public readonly Wide SinThetaHalf,
        CosThetaHalf;

    /// <summary>The light, turned by -phi_h about z and then by -theta_h about y.</summary>
    public readonly Vector3Wide Difference;

    public HalfDifference(in Vector3Wide light, in Vector3Wide view)
    {
        Vector3Wide half = (light + view).Normalized();
        var (sin, cos) = half.Azimuth();
        (SinThetaHalf, CosThetaHalf) = (Sqrt(half.SinSquared), half.Z);
        Difference = light.TurnedAboutZ(-sin, cos).TurnedAboutY(-SinThetaHalf, CosThetaHalf);
    }

    public Wide ThetaHalf => Atan2(SinThetaHalf, CosThetaHalf);

    /// <summary>The directions at the given angles in radians, with the half vector at azimuth 0.</summary>
    public static (Vector3Wide Light, Vector3Wide View) ToDirections(
        Wide thetaHalf,
        Wide thetaDifference,
        Wide phiDifference
    )
    {
        var (sin, cos) = SinCos(thetaHalf);
        return ToDirections(sin, cos, Vector3Wide.FromAngles(thetaDifference, phiDifference));
    }

    /// <summary>The same from the sine and cosine of theta_h, and the difference vector.</summary>
    public static (Vector3Wide Light, Vector3Wide View) ToDirections(Wide sin, Wide cos, in Vector3Wide d) =>
        (d.TurnedAboutY(sin, cos), new Vector3Wide(-d.X, -d.Y, d.Z).TurnedAboutY(sin, cos));
}
