using Lustra.Reflectance.Slabs;

namespace Lustra.Export.Gltf;

/// <summary>The two numbers of <c>KHR_materials_anisotropy</c>.</summary>
/// <param name="Strength">From 0 to 1.</param>
/// <param name="Degrees">From the tangent to the direction in which the surface is rougher.</param>
internal readonly record struct GltfStretch(float Strength, float Degrees)
{
    public float Radians => Degrees * Directions.Degree;

    /// <summary>GGX's alpha along that direction and across it.</summary>
    public static Vector2Wide Alpha(Wide roughness, float strength) =>
        SlabFacets.GltfAlpha(roughness * roughness, new(strength));

    /// <summary><c>D G / (4 cos(l) cos(v))</c>.</summary>
    public Wide Lobe(in Vector3Wide light, in Vector3Wide view, Wide roughness)
    {
        var (sin, cos) = SinCos(new(-Radians));
        return EngineLobe.Ggx.Value(
            light.TurnedAboutZ(sin, cos),
            view.TurnedAboutZ(sin, cos),
            Alpha(roughness, Strength)
        );
    }
}
