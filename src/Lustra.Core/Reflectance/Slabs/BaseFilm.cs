using Lustra.Reflectance.Models;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance.Slabs;

/// <summary>The thin film that lies on the base, and under any coat.</summary>
internal sealed class BaseFilm
{
    private const int Samples = 128;

    private readonly Volume albedos;

    public BaseFilm(Arguments a, BaseOptics.Inputs inputs, SlabFacets facets)
    {
        var (thickness, ior) = (a[OpenPbr.FilmThickness], a[OpenPbr.FilmIor]);
        ThinFilmFresnel Over(bool isMetal, params Texture?[] maps) =>
            new(
                (in at) =>
                {
                    var optics = new BaseOptics(inputs, at);
                    var (eta, k) = isMetal ? optics.MetalIndex : (new(optics.Inner), default);
                    return new(optics.Outer, 1000 * thickness.At(at), ior.At(at), eta, k);
                },
                (thickness.Map ?? ior.Map ?? inputs.Coat.Map ?? inputs.CoatIor.Map) is not null
                    || (inputs.SpecularWeight.Map ?? inputs.SpecularColor.Map) is not null
                    || Array.Exists(maps, map => map is not null)
            );

        Weight = a[OpenPbr.FilmWeight];
        Dielectric = Over(isMetal: false, inputs.Ior.Map);
        Metal = Over(isMetal: true, inputs.Color.Map, inputs.Weight.Map);
        Brdf lobe = Microfacet.From(ColorInput.White, facets, Smith.Correlated, Dielectric);
        float grain = a[OpenPbr.Rotation].Mean;
        albedos = Volume.Tabulate(GgxAlbedo.Cosines, 1, (x, _) =>
            inputs.Metalness.Mean < 1 ? HighestAlbedo(lobe, GgxAlbedo.DirectionOf(x), grain) : default
        );
        MeanAlbedo = Rgb.From(GgxAlbedo.Mean(x => albedos[x, 0, 0]));
    }

    public ScalarInput Weight { get; }

    public Fresnel Dielectric { get; }

    public Fresnel Metal { get; }

    public Rgb MeanAlbedo { get; }

    /// <summary>That of the non-metal's highlight under the film, at the means of any maps.</summary>
    public RgbWide Albedo(Wide cos) => albedos.At(SafeSqrt(cos));

    // Along a grain, across it and between. Its angle is in degrees.
    private static Rgb HighestAlbedo(Brdf lobe, Vector3 direction, float grain)
    {
        Vector4 highest = default;
        for (int turn = 0; turn < (lobe.IsIsotropic ? 1 : 3); turn++)
        {
            Matrix4x4 rotation = Matrix4x4.CreateRotationZ((grain + (45 * turn)) * Directions.Degree);
            Vector3 turned = Vector3.Transform(direction, rotation);
            highest = Vector4.Max(highest, lobe.SampledAlbedo(turned, Samples).ToVector4());
        }

        return Rgb.From(highest);
    }
}
