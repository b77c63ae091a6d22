namespace Lustra.Reflectance;

/// <summary>Where on a surface a BRDF is asked. The default is a single point of a uniform material.</summary>
internal struct SurfacePoint
{
    /// <summary>Whether this is a place on a surface at all. If not, a map stands for its mean.</summary>
    public bool HasUv;

    /// <summary>Whether normal maps are left out.</summary>
    public bool IsFlat;

    /// <summary>The texture coordinates, with v upward.</summary>
    public Vector2Wide Uv;

    /// <summary>Where v rises against the frame's y, as on a mirrored copy of a map or the back of a sheet.</summary>
    public Mask IsMirrored;

    /// <summary>
    /// How far the normal turns across one image sample, in radians; this picks a classic set's mipmap level.
    /// </summary>
    public Wide NormalSpread;
}
