using Lustra.Reflectance.Models;
using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Capture.Flat.Rigs;

/// <summary>The diffuse and specular terms of glTF's BRDF under one light, before their colours.</summary>
[method: MethodImpl(AggressiveInlining)]
internal struct Response(Wide diffuse, Wide specular, Wide cosDifference)
{
    public Wide Diffuse = diffuse,
        Specular = specular,
        CosDifference = cosDifference;

    /// <summary>The response to a directional light, where a pixel's value is <c>pi I f cos</c>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Response To(
        in Vector3Wide light,
        in Vector3Wide view,
        in Vector3Wide normal,
        Wide roughness,
        Wide intensity
    )
    {
        Vector3Wide sum = light + view,
            across = sum.Cross(normal);
        Wide lengthSquared = Max(sum.Dot(sum), 1e-6f),
            inverse = 1 / lengthSquared,
            cosLight = Max(light.Dot(normal), 0),
            cosView = Max(view.Dot(normal), 1e-3f),
            alphaSquared = Square(MetallicRoughness.AlphaOf(roughness));
        Wide d = Ggx.Isotropic(across.Dot(across) * inverse, Square(sum.Dot(normal)) * inverse, alphaSquared),
            v = Smith.Of(
                cosLight,
                cosView,
                Ggx.IsotropicArea(cosLight, alphaSquared),
                Ggx.IsotropicArea(cosView, alphaSquared),
                isCorrelated: true
            ),
            irradiance = cosLight * intensity;
        return new(irradiance, irradiance * d * v * (Pi / 4), 0.5f * Sqrt(lengthSquared));
    }

    [MethodImpl(AggressiveInlining)]
    public readonly RgbWide Shade(in RgbWide color, Wide metallic)
    {
        var (diffuse, specular) = MetallicRoughness.Colors(color, metallic, CosDifference);
        return (diffuse * Diffuse) + (specular * Specular);
    }
}
