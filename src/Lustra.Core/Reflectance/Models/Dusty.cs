namespace Lustra.Reflectance.Models;

/// <summary>
/// Single scattering in a layer of particles with Henyey and Greenstein's phase function, over a Lambert base.
/// </summary>
internal sealed class Dusty(ColorInput rd, ColorInput dust, ScalarInput thickness, ScalarInput asymmetry) : Brdf
{
    private static readonly ColorParameter Base = Common.Rd with
    {
        Default = new(0.1f),
        Summary = "Reflectance of the surface under the dust",
    };
    private static readonly ColorParameter Dust = new("albedo", 0.9f, "Share of light that a particle scatters");
    private static readonly NumberParameter Thickness = new("thickness", 0.3f, 0.001, 100, "Optical depth of the layer")
    {
        IsLogarithmic = true,
    };
    private static readonly NumberParameter G = new(
        "g",
        -0.3f,
        -0.95,
        0.95,
        "Negative scatters back toward the light, positive onward"
    );

    public static readonly Definition Definition = new(
        "dusty",
        "A layer of dust, which shows most at grazing angles; when thick, it is as flat as the full moon",
        "Blinn 1982",
        [Base, Dust, Thickness, G],
        a => new Dusty(a[Base], a[Dust], a[Thickness], a[G])
    );

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Wide cosLight = light.Z,
            cosView = view.Z,
            stopped = Stopped(cosLight, cosView, at);
        RgbWide scattered = dust.At(at) * (Phase(light, view, at) * stopped / Max(cosLight + cosView, Tiny));
        RgbWide transmitted = rd.At(at) * ((1 - stopped) * (1 / Pi));
        return scattered + transmitted;
    }

    internal override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Mask isDust = Directions.Choose(DustProbability(view, at), ref random.Y);

        // The inverse CDF of Henyey and Greenstein's phase function, as 1 - cos of the angle from backscattering. This
        // form does not divide by g, so it holds at g = 0.
        Wide g = asymmetry.At(at),
            u = random.Y;
        Wide versine = 2 * u * Square(1 + g) * (1 - g + (g * u)) / Square(1 - g + (2 * g * u));
        return Vector3Wide.Select(
            isDust,
            Frame.About(view).ToWorld(Directions.FromVersine(versine, random.X)),
            Directions.SampleCosine(random)
        );
    }

    internal override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Lerp(Directions.CosinePdf(light), Phase(light, view, at), DustProbability(view, at));

    private Wide Stopped(Wide cosLight, Wide cosView, in SurfacePoint at) =>
        -ExpMinusOne(-thickness.At(at) * (cosLight + cosView) / Max(cosLight * cosView, Tiny));

    private Wide Phase(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Wide g = asymmetry.At(at),
            spread = 1 + (g * g) + (2 * g * light.Dot(view));
        return (1 - (g * g)) / (4 * Pi * spread * Sqrt(spread));
    }

    // Up to half the phase function's samples fall below the horizon, so it is chosen often only when it is peaked.
    private Wide DustProbability(in Vector3Wide view, in SurfacePoint at) =>
        Max(Abs(asymmetry.At(at)), 0.3f) * Stopped(new(0.5f), view.Z, at);
}
