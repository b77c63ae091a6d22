namespace Lustra.Reflectance.Terms.Distributions;

/// <summary>A power of the cosine whose exponent is <c>nu</c> along the tangent and <c>nv</c> across it.</summary>
internal sealed class AnisotropicPhong(ScalarInput nu, ScalarInput nv) : Distribution
{
    public static readonly NumberParameter Nu = Common.Exponent with
    {
        Name = "nu",
        Summary = "Exponent along the tangent",
    };
    public static readonly NumberParameter Nv = Nu with
    {
        Name = "nv",
        Summary = "Exponent across the tangent",
        Follows = Nu,
    };

    public static readonly Definition Definition = new(
        "anisotropic-phong",
        "A power of the cosine that varies with azimuth",
        "Ashikhmin and Shirley 2000",
        [Nu, Nv],
        From
    )
    {
        Roughness = Common.ExponentMeaning,
    };

    public static readonly Definition BlinnPhongDefinition = new(
        "blinn-phong",
        "A power of the cosine, times (n + 2) / 2 pi",
        "Blinn 1977",
        [Common.Exponent],
        Isotropic
    )
    {
        Roughness = Common.ExponentMeaning,
    };

    public override bool IsIsotropic => nu == nv;

    public static AnisotropicPhong From(Arguments a) => new(a[Nu], a[Nv]);

    public static AnisotropicPhong Isotropic(Arguments a) => new(a[Common.Exponent], a[Common.Exponent]);

    public override Wide Value(in Vector3Wide half, in SurfacePoint at) => Normalized(half, at, offset: 2);

    /// <summary>Ashikhmin and Shirley's Equation 6. The half vector may be of any length.</summary>
    [MethodImpl(AggressiveInlining)]
    public override Wide HalfVectorPdf(in Vector3Wide half, in Vector3Wide view, in SurfacePoint at) =>
        Normalized(half, at, offset: 1);

    // Their Equations 9 and 10. Stretching a unit circle gives Equation 9's azimuth in all four quadrants at once, and
    // keeps the samples stratified.
    public override Vector3Wide SampleHalfVector(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Wide u = Exponent(nu, at) + 1,
            v = Exponent(nv, at) + 1;
        var (sin, cos) = SinCos(2 * Pi * random.X);
        (sin, cos) = new Vector3Wide(cos * Sqrt(v), sin * Sqrt(u), Wide.Zero).Azimuth();
        Wide versine = -ExpMinusOne(LogOnePlus(-random.Y) / ((u * cos * cos) + (v * sin * sin))),
            sinTheta = Sqrt(versine * (2 - versine));
        return new(sinTheta * cos, sinTheta * sin, 1 - versine);
    }

    public override Vector2Wide BeckmannAlpha(in SurfacePoint at) =>
        new(Sqrt(2 / (Exponent(nu, at) + 2)), Sqrt(2 / (Exponent(nv, at) + 2)));

    [MethodImpl(AggressiveInlining)]
    private static Wide Exponent(ScalarInput given, in SurfacePoint at) =>
        at.IsRoughened ? Max((2 / ((2 / (given.At(at) + 2)) + at.AddedSquare)) - 2, 0) : given.At(at);

    [MethodImpl(AggressiveInlining)]
    private Wide Normalized(in Vector3Wide half, in SurfacePoint at, float offset)
    {
        // At the normal the exponent is 0 / 0, and the power is 1 whatever it is.
        Wide u = Exponent(nu, at),
            v = Exponent(nv, at),
            exponent = ((u * half.X * half.X) + (v * half.Y * half.Y)) / (half.SinSquared + Tiny);
        return Sqrt((u + offset) * (v + offset)) * (0.5f / Pi) * Exp(exponent * LogCosine(half.SinSquared, half.Z));
    }
}
