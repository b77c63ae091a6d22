using Lustra.Reflectance.Terms.Fresnels;

namespace Lustra.Export.Pbr;

/// <summary>
/// Interference in a film of some nanometres under air, after Belcour and Barla (2017), as glTF simplifies it.
/// </summary>
internal readonly struct GltfFilm(float ior, float thickness)
{
    private const int Orders = 2;

    public RgbWide Reflectance(Rgb baseF0, Wide cos)
    {
        float film = ior;
        Rgb baseIor = baseF0.Map(f0 =>
            (1 + MathF.Sqrt(MathF.Min(f0, 0.9999f))) / (1 - MathF.Sqrt(MathF.Min(f0, 0.9999f)))
        );
        Wide inside = SafeSqrt(1 - ((1 - (cos * cos)) / (ior * ior))),
            path = 2 * ior * thickness * inside;
        Wide top = SchlickFresnel.Of(new(new Rgb(F0(ior, 1))), cos).R;
        RgbWide bottom = SchlickFresnel.Of(new(baseIor.Map(index => F0(index, film))), inside),
            round = bottom * top;
        Rgb shift = baseIor.Map(index => index < film ? 2 * Pi : Pi);

        Wide Kept(Wide x) => Clamp(x, 1e-5f, 0.9999f);
        RgbWide through =
            bottom
            * Square(1 - top)
            * new RgbWide(1 / (1 - Kept(round.R)), 1 / (1 - Kept(round.G)), 1 / (1 - Kept(round.B)));
        RgbWide sum = through + new RgbWide(top),
            amplitude = through - new RgbWide(1 - top);
        for (int order = 1; order <= Orders; order++)
        {
            amplitude *= new RgbWide(Sqrt(Kept(round.R)), Sqrt(Kept(round.G)), Sqrt(Kept(round.B)));
            sum += amplitude * Sensitivity(order * path, shift * order) * 2;
        }

        return sum.NonNegative();
    }

    public static float F0(float inner, float outer) => MathF.Pow((inner - outer) / (inner + outer), 2);

    // The Fourier transform of the colour-matching functions, as Gaussians over wavenumber in 1/m.
    private static RgbWide Sensitivity(Wide path, Rgb shift)
    {
        Wide phase = 2e-9f * Pi * path;
        Wide Band(float height, float center, float variance, float offset) =>
            height
            / 1.0685e-7f
            * MathF.Sqrt(2 * Pi * variance)
            * SinCos((center * phase) + offset).Cos
            * Exp(-variance * phase * phase);

        return (
                new RgbWide(Colorimetry.FromXyz(1, 0, 0))
                * (Band(5.4856e-13f, 1.6810e6f, 4.3278e9f, shift.R) + Band(9.7470e-14f, 2.2399e6f, 4.5282e9f, shift.R))
            )
            + (new RgbWide(Colorimetry.FromXyz(0, 1, 0)) * Band(4.4201e-13f, 1.7953e6f, 9.3046e9f, shift.G))
            + (new RgbWide(Colorimetry.FromXyz(0, 0, 1)) * Band(5.2481e-13f, 2.2084e6f, 6.6121e9f, shift.B));
    }
}
