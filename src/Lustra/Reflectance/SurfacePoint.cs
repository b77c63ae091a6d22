namespace Lustra.Reflectance;

/// <summary>Where on a surface a BRDF is asked. The default is a single point of a uniform material.</summary>
internal struct SurfacePoint
{
    /// <summary>Whether this is a place on a surface at all. If not, a map stands for its mean.</summary>
    public bool HasUv;

    /// <summary>The texture coordinates, with v upward.</summary>
    public Vector2Wide Uv;

    /// <summary>How far the normal turns across one image sample, in radians; this picks a classic set's mipmap level.</summary>
    public Wide NormalSpread;
}
