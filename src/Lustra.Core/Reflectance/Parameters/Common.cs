namespace Lustra.Reflectance.Parameters;

/// <summary>Parameters that several models or terms share, so that one name has one meaning.</summary>
internal static class Common
{
    public const string AlphaMeaning = "alpha is the slope scale of the microfacets: 0.01 is polished and 0.5 dull.";
    public const string ExponentMeaning =
        "An exponent of the half vector's cosine: higher is smoother, and n is like an alpha of sqrt(2 / (n + 2)).";

    public static readonly ColorParameter Rd = new("rd", 0.5f, "Diffuse reflectance");
    public static readonly ColorParameter NoRd = Rd with { Default = default };
    public static readonly ColorParameter Rs = new("rs", 0.05f, "Specular reflectance at normal incidence");
    public static readonly ColorParameter Scale = new("rs", new(1), 0, 16, "Scale of the specular lobe");
    public static readonly ColorParameter F0 = new("f0", 0.04f, "Fresnel reflectance at normal incidence");
    public static readonly NumberParameter Ior = new("ior", 1.5f, 1, 100, "Index of refraction")
    {
        IsLogarithmic = true,
    };
    public static readonly NumberParameter Alpha = new("alpha", 0.2f, 0.001, 1, "Roughness along the tangent")
    {
        IsLogarithmic = true,
    };
    public static readonly NumberParameter AlphaY = Alpha with
    {
        Name = "alpha-y",
        Summary = "Roughness across the tangent",
        Follows = Alpha,
    };
    public static readonly NumberParameter Exponent = new("n", 100, 0, 1e6, "Exponent")
    {
        IsLogarithmic = true,
        MapRange = (1, 8192),
    };
}
