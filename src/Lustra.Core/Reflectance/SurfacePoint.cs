namespace Lustra.Reflectance;

/// <summary>
/// Where on a surface a BRDF is evaluated. The default has no texture coordinates, so the material is uniform.
/// </summary>
internal struct SurfacePoint
{
    /// <summary>Whether <see cref="Uv"/> is set. If not, each texture is replaced by its mean.</summary>
    public bool HasUv;

    /// <summary>Whether normal maps are left out.</summary>
    public bool IsFlat;

    /// <summary>The texture coordinates, with v upward.</summary>
    public Vector2Wide Uv;

    /// <summary>The values of each <see cref="SampledMap"/>, by its slot.</summary>
    public RgbWide[]? Sampled;

    /// <summary>
    /// The lanes whose texture space is left-handed, as with mirrored UVs or a back face. There a normal map's green is
    /// negated.
    /// </summary>
    public Mask IsMirrored;

    /// <summary>
    /// How far the normal turns across one image sample, in radians; this picks a classic set's mipmap level.
    /// </summary>
    public Wide NormalSpread;

    /// <summary>The place in the scene, which picks the flakes of a sparkle.</summary>
    public Vector3Wide Position;

    /// <summary>The width of one image sample there. If it is 0, flakes are replaced by their mean.</summary>
    public Wide Footprint;

    /// <summary>Whether a finish over maps has set <see cref="Paint"/> and <see cref="AddedSquare"/>.</summary>
    public bool IsPainted,
        IsRoughened;

    /// <summary>The mean colour that the body takes in place of its own.</summary>
    public RgbWide Paint;

    /// <summary>What is added to the square of a highlight's alpha.</summary>
    public Wide AddedSquare;
}
