namespace Lustra.Export.MaterialX;

/// <summary>
/// OpenPBR's sheen, a linearly transformed cosine (Zeltner, Burley and Chiang 2022). The coefficients are the MaterialX
/// project's fits to the authors' tables.
/// </summary>
internal readonly struct Fuzz(float roughness)
{
    public Wide Albedo(Wide cos)
    {
        float r = roughness,
            width = r * (0.0206607f + (1.58491f * r)) / (0.0379424f + (r * (1.32227f + r))),
            peak = r * (-0.193854f + (r * (-1.14885f + (r * (1.7932f - (0.95943f * r * r)))))) / (0.046391f + r),
            floor = r * (0.000654023f + (r * (-0.0207818f + (0.119681f * r)))) / (1.26264f + (r * (r - 1.92021f)));
        return Clamp((Exp(-0.5f * Square((cos - peak) / width)) / (width * MathF.Sqrt(2 * Pi))) + floor, 0, 1);
    }

    /// <summary>The BRDF at an albedo of 1.</summary>
    public Wide Shape(in Vector3Wide light, in Vector3Wide view)
    {
        float r = roughness;
        Wide c = view.Z,
            scale = ((2.58126f * c) + (0.813703f * r)) * r / (1 + (0.310327f * c * c) + (2.60994f * r * c)),
            skew =
                SafeSqrt(1 - c)
                * ((r - 1) * r * r * r)
                / (2.54053e-5f + ((1.71228f - (1.71506f * r)) * c) + (1.34174f * r * r));
        var (sin, cos) = view.Azimuth();
        Vector3Wide local = light.TurnedAboutZ(-sin, cos),
            original = new((scale * local.X) + (skew * local.Z), scale * local.Y, local.Z);
        return Square(scale / original.Dot(original)) / Pi;
    }
}
