namespace Lustra.Reflectance.Terms.Fresnels;

/// <summary>The Fresnel term F: the fraction of light that a smooth facet reflects.</summary>
internal abstract class Fresnel
{
    public static readonly Catalog Catalog = new("Fresnel term", "type", () =>
        [
            ConstantFresnel.Definition,
            SchlickFresnel.Definition,
            DielectricFresnel.Definition,
            ConductorFresnel.Definition,
            ThinFilmFresnel.Definition,
            PaintedFresnel.Definition,
        ]
    );

    /// <summary>At the cosine of the angle of incidence, from 0 to 1.</summary>
    public abstract RgbWide Value(Wide cos, in SurfacePoint at);
}
