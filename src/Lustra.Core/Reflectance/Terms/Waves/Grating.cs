using Lustra.Reflectance.Models;
using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance.Terms.Waves;

/// <summary>
/// A perfect reflector with rectangular grooves along the tangent. By the grating equation, diffraction order n lies
/// where the y of <c>light + view</c> is n wavelength / period. The surface's roughness blurs each order. Order 0, the
/// highlight, gets the energy that the others do not carry.
/// </summary>
internal class Grating : Brdf
{
    private protected static readonly NumberParameter Period = new(
        "period",
        1.6f,
        0.3,
        10,
        "Distance between the grooves; a compact disc has 1.6"
    )
    {
        Unit = "micrometres",
        IsLogarithmic = true,
    };
    private protected static readonly NumberParameter Depth = new("depth", 0.12f, 0, 0.3, "Depth of the grooves")
    {
        Unit = "micrometres",
        LargeStep = 0.1,
    };
    private protected static readonly NumberParameter Width = new(
        "width",
        0.3f,
        0.05,
        0.95,
        "Share of the period that is groove"
    );
    private protected static readonly NumberParameter Alpha = Common.Alpha with { Default = 0.03f, Max = 0.2 };
    private static readonly NumberParameter AlphaY = Common.AlphaY with { Max = Alpha.Max, Follows = Alpha };

    public static readonly Definition Definition = new(
        "periodic",
        "Even grooves along the tangent, as on a compact disc, which throw rainbows to both sides",
        "Stam 1999",
        [Period, Depth, Width, Alpha, AlphaY],
        a => new SurfaceFactory(spectrum => new Grating(
            new(a[Period], a[Depth], a[Width], a[Alpha], a[AlphaY]),
            spectrum
        ))
    )
    {
        Roughness =
            "alpha is the slope scale of the surface that carries the grooves. It blurs the highlight and every order.",
    };

    private const float CosineShare = 0.02f;

    private readonly Grooves.Inputs inputs;
    private readonly Microfacet highlight;
    private Volume? table;

    private protected Grating(Grooves.Inputs inputs, Spectrum spectrum)
    {
        (this.inputs, Spectrum) = (inputs, spectrum);
        highlight = Microfacet.From(
            ColorInput.White,
            new Beckmann(inputs.Alpha, inputs.AlphaY),
            Smith.Correlated,
            ConstantFresnel.White
        );
    }

    public override bool IsIsotropic => false;

    private protected Spectrum Spectrum { get; }

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        RgbWide value = Orders(light + view, at);
        Wide peak = highlight.Eval(light, view, at).R;
        if (!Any(peak > 0))
        {
            return value;
        }

        // Order 0 is scaled by the smaller of the two directions' fractions, which is reciprocal and gains no energy.
        RgbWide a = Undiffracted(light, at),
            b = Undiffracted(view, at);
        return value + (new RgbWide(Min(a.R, b.R), Min(a.G, b.G), Min(a.B, b.B)) * peak);
    }

    internal override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Mask isCosine = Directions.Choose(new(CosineShare), ref random.X);
        Vector3Wide fallback = Directions.SampleCosine(random);
        Mask isHighlight = Directions.Choose(HighlightShare(view, at), ref random.X);
        return Vector3Wide.Select(
            isCosine,
            fallback,
            Vector3Wide.Select(
                isHighlight,
                highlight.SampleDirection(view, random, at),
                new OrderSampler(GroovesAt(at), Spectrum, view, IsIsotropic).Sample(random)
            )
        );
    }

    internal override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Lerp(
            Lerp(
                new OrderSampler(GroovesAt(at), Spectrum, view, IsIsotropic).Pdf(light),
                highlight.DirectionPdf(light, view, at),
                HighlightShare(view, at)
            ),
            Directions.CosinePdf(light),
            new(CosineShare)
        );

    internal override Wide ApproximateAlbedo(in Vector3Wide view, in SurfacePoint at) => Wide.One;

    private protected Grooves GroovesAt(in SurfacePoint at) => new(inputs, at);

    /// <summary>
    /// Tables need uniform parameters. A single wavelength is evaluated directly: it is cheap, and its orders are too
    /// sharp to tabulate.
    /// </summary>
    private protected bool UsesTables(in SurfacePoint at) => Spectrum.Bands.Length > 1 && !inputs.Vary(at);

    private protected virtual RgbWide Orders(in Vector3Wide sum, in SurfacePoint at) =>
        GroovesAt(at).Streaks(sum, Spectrum);

    private protected virtual RgbWide Undiffracted(in Grooves grooves, in Vector3Wide direction) =>
        grooves.Undiffracted(direction, Spectrum);

    private Wide HighlightShare(in Vector3Wide view, in SurfacePoint at) =>
        Clamp(Undiffracted(view, at).Mean, 0.1f, 0.9f);

    private RgbWide Undiffracted(in Vector3Wide direction, in SurfacePoint at)
    {
        if (!UsesTables(at))
        {
            return Undiffracted(GroovesAt(at), direction);
        }

        // The table's axes are the angle across the grooves and the angle along them.
        Volume values = table ?? LazyInitializer.EnsureInitialized(ref table, Tabulate);
        Wide across = IsIsotropic ? direction.Theta : Atan2(Abs(direction.Y), direction.Z),
            along = IsIsotropic ? default : Atan2(Abs(direction.X), Sqrt(Square(direction.Y) + Square(direction.Z)));
        return values.At(across * (2 / Pi), along * (2 / Pi));
    }

    private Volume Tabulate()
    {
        var (columns, rows) = IsIsotropic ? (64, 1) : (96, 64);
        return Volume.TabulateWide(columns, rows, (x, row) =>
        {
            var (sinAcross, cosAcross) = SinCos(x * (Pi / 2 / (columns - 1)));
            var (sinAlong, cosAlong) = MathF.SinCos(row * Pi / 2 / Math.Max(rows - 1, 1));
            return Undiffracted(GroovesAt(default), new(new(sinAlong), sinAcross * cosAlong, cosAcross * cosAlong));
        });
    }
}
