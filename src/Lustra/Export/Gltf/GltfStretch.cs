using Lustra.Reflectance;
using Lustra.Reflectance.Parameters;
using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Export.Gltf;

/// <summary>The two numbers of <c>KHR_materials_anisotropy</c>.</summary>
/// <param name="Strength">From 0 to 1.</param>
/// <param name="Degrees">From the tangent to the direction in which the surface is rougher.</param>
internal readonly record struct GltfStretch(float Strength, float Degrees)
{
    public float Radians => Degrees * Directions.Degree;

    /// <summary><c>D G / (4 cos(l) cos(v))</c>.</summary>
    public Brdf Facets(float roughness)
    {
        float alpha = roughness * roughness;
        return Grain.Turn(
            Reflectance.Models.Microfacet.From(
                ColorInput.White,
                new Ggx(new(float.Lerp(alpha, 1, Strength * Strength)), new(alpha)),
                Smith.Correlated,
                ConstantFresnel.White
            ),
            Degrees
        );
    }
}
