namespace Lustra.Reflectance.Terms.Fresnels;

/// <summary>A film with its thickness in nm, between a clear medium and a substrate of complex index.</summary>
internal readonly record struct FilmStack(Wide OuterIor, Wide Thickness, Wide Ior, RgbWide Eta, RgbWide K);

internal delegate FilmStack FilmSource(in SurfacePoint at);

/// <summary>
/// A clear film on a substrate: Airy's sum of all its inner reflections, for both polarisations,
/// integrated over daylight. Each channel takes the substrate's index as its own at every wavelength. Angles are those
/// in the air, even if another medium lies over the film.
/// </summary>
internal sealed class ThinFilmFresnel(FilmSource stack, bool hasMaps) : Fresnel
{
    private const int Wavelengths = 96,
        TableSize = 128;

    // In 1/nm. Even steps of wavenumber are even steps of phase, so one rotation leads from each to the next.
    private const float HighestWavenumber = 1f / 380,
        WavenumberStep = ((1f / 780) - HighestWavenumber) / (Wavelengths - 1);

    private static readonly NumberParameter Thickness = new("thickness", 400, 0, 2000, "Thickness of the film")
    {
        Unit = "nm",
        LargeStep = 400,
    };
    private static readonly NumberParameter FilmIor = new("film-ior", 2, 1, 3, "Index of refraction of the film");
    private static readonly TermParameter Base = new(
        "base",
        Substrate.Substrates,
        "dielectric",
        "What the film lies on"
    );

    public static readonly Definition Definition = new(
        "thin-film",
        "Interference in a clear film on glass or metal, integrated over wavelength",
        "Born and Wolf 1959; Belcour and Barla 2017",
        [Thickness, FilmIor, Base],
        From
    );

    private static readonly Rgb[] Colors = Colorimetry.RgbWeights([
        .. Enumerable.Range(0, Wavelengths).Select(i => 1 / (HighestWavenumber + (i * WavenumberStep))),
    ]);

    private Volume? table;

    public ThinFilmFresnel(ScalarInput thickness, ScalarInput filmIor, Substrate substrate)
        : this(
            (in at) =>
                new(Wide.One, thickness.At(at), filmIor.At(at), substrate.Index.Eta.At(at), substrate.Index.K.At(at)),
            (thickness.Map ?? filmIor.Map ?? substrate.Index.Eta.Map ?? substrate.Index.K.Map) is not null
        )
    { }

    public static ThinFilmFresnel From(Arguments a) => new(a[Thickness], a[FilmIor], a.Term<Substrate>(Base));

    public override RgbWide Value(Wide cos, in SurfacePoint at)
    {
        if (hasMaps && at.HasUv)
        {
            return Integrate(cos, at);
        }

        Volume values = table ?? LazyInitializer.EnsureInitialized(ref table, Tabulate);
        return values.At(0.5f * (Sqrt(1 + (8 * cos)) - 1));
    }

    private Volume Tabulate() =>
        Volume.TabulateWide(TableSize, 1, (x, _) =>
        {
            // The nodes crowd toward the horizon, where the reflectance climbs.
            Wide t = x / (TableSize - 1);
            return Integrate(0.5f * t * (1 + t), default);
        });

    private RgbWide Integrate(Wide cos, in SurfacePoint at)
    {
        // At exactly grazing incidence the Airy formula can be 0 / 0.
        cos = Clamp(cos, 1e-3f, 1);
        var (outer, thickness, filmIor, eta, k) = stack(at);
        Wide permittivity = Square(filmIor),
            inFilm = Sqrt(permittivity - 1 + (cos * cos)),
            phasePerWavenumber = 4 * Pi * thickness * inFilm;
        Interfaces red = new(cos, outer, inFilm, permittivity, eta.R, k.R),
            green = new(cos, outer, inFilm, permittivity, eta.G, k.G),
            blue = new(cos, outer, inFilm, permittivity, eta.B, k.B);

        var (sin, cosine) = SinCos(phasePerWavenumber * HighestWavenumber);
        var (stepSin, stepCos) = SinCos(phasePerWavenumber * WavenumberStep);
        Vector3Wide phase = new(cosine, sin, Wide.Zero);
        RgbWide sum = default;
        foreach (Rgb color in Colors)
        {
            sum +=
                new RgbWide(red.Reflectance(phase), green.Reflectance(phase), blue.Reflectance(phase))
                * new RgbWide(color);
            phase = phase.TurnedAboutZ(stepSin, stepCos);
        }

        // A pure colour can lie outside the gamut.
        return new(Clamp(sum.R, 0, 1), Clamp(sum.G, 0, 1), Clamp(sum.B, 0, 1));
    }

    /// <summary>The two faces of the film, for unpolarised light.</summary>
    private readonly struct Interfaces
    {
        private readonly Airy perpendicular,
            parallel;

        public Interfaces(Wide cos, Wide outer, Wide inFilm, Wide permittivity, Wide eta, Wide k)
        {
            var (a, bSquared) = Substrate.Refracted(eta, k, 1 - (cos * cos));
            Vector2Wide below = new(a, Sqrt(bSquared));
            Wide above = Sqrt((outer * outer) - 1 + (cos * cos));
            perpendicular = new(above, inFilm, new(inFilm, Wide.Zero), below);
            parallel = new(
                permittivity * above,
                outer * outer * inFilm,
                new(((eta * eta) - (k * k)) * inFilm, 2 * eta * k * inFilm),
                new(permittivity * below.X, permittivity * below.Y)
            );
        }

        [MethodImpl(AggressiveInlining)]
        public Wide Reflectance(in Vector3Wide phase) =>
            0.5f * (perpendicular.Reflectance(phase) + parallel.Reflectance(phase));
    }

    /// <summary>
    /// <c>|top + bottom e^(i phase)|^2 / |1 + top bottom e^(i phase)|^2</c>, for one polarisation. Each of the two
    /// Fresnel amplitudes is <c>(p - q) / (p + q)</c>; those of the bottom are complex.
    /// </summary>
    private readonly struct Airy
    {
        private readonly Wide above,
            below,
            real,
            imaginary;

        public Airy(Wide topP, Wide topQ, in Vector2Wide p, in Vector2Wide q)
        {
            Wide top = (topP - topQ) / (topP + topQ),
                divisor = Max(Square(p.X + q.X) + Square(p.Y + q.Y), Tiny),
                bottomSquared = (Square(p.X - q.X) + Square(p.Y - q.Y)) / divisor;
            (above, below) = ((top * top) + bottomSquared, 1 + (top * top * bottomSquared));
            real = 2 * top * (Square(p.X) + Square(p.Y) - Square(q.X) - Square(q.Y)) / divisor;
            imaginary = 4 * top * ((p.Y * q.X) - (p.X * q.Y)) / divisor;
        }

        [MethodImpl(AggressiveInlining)]
        public Wide Reflectance(in Vector3Wide phase)
        {
            Wide interference = (real * phase.X) - (imaginary * phase.Y);
            return (above + interference) / Max(below + interference, 1e-7f);
        }
    }
}
