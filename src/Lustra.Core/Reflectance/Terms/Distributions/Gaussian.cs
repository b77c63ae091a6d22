namespace Lustra.Reflectance.Terms.Distributions;

internal sealed class Gaussian(ScalarInput width) : Distribution
{
    private static readonly NumberParameter Width = new("width", 12, 0.05, 60, "Angle at which it has fallen to 1 / e")
    {
        Unit = "degrees",
        IsLogarithmic = true,
    };

    public static readonly Definition Definition = new(
        "gaussian",
        "A bell curve of the facets' angle",
        "Torrance and Sparrow 1967",
        [Width],
        a => new Gaussian(a[Width])
    )
    {
        Roughness = "An angle; when small, it is Beckmann's alpha in degrees.",
    };

    private readonly Wide meanIntegral = Integral(new(width.Mean * Directions.Degree));

    public override Wide Value(in Vector3Wide half, in SurfacePoint at) =>
        Exp(-Square(half.Theta / Radians(at))) / (width.Varies(at) ? Integral(Radians(at)) : meanIntegral);

    // Samples theta as the radius of a planar Gaussian, whose CDF can be inverted. The sample weight then varies only
    // by sin(2 theta) / (2 theta).
    public override Vector3Wide SampleHalfVector(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        Vector3Wide.FromAngles(
            Radians(at) * SafeSqrt(-LogOnePlus(-random.Y * ShareAboveHorizon(Radians(at)))),
            2 * Pi * random.X
        );

    public override Wide HalfVectorPdf(in Vector3Wide half, in Vector3Wide view, in SurfacePoint at)
    {
        Wide m = Radians(at),
            theta = half.Theta;
        return Exp(-Square(theta / m))
            * (theta + 1e-9f)
            / ((Sqrt(half.SinSquared) + 1e-9f) * Pi * m * m * ShareAboveHorizon(m));
    }

    private static Wide ShareAboveHorizon(Wide m) => 1 - Exp(-Square(Pi / 2 / m));

    private static Wide Integral(Wide m)
    {
        Wide end = Min(4 * m, Pi / 2),
            sum = default;
        foreach (var (node, weight) in GaussLegendre.Points)
        {
            sum += Exp(-Square(end * node / m)) * SinCos(2 * node * end).Sin * weight;
        }

        return Pi * end * sum;
    }

    private Wide Radians(in SurfacePoint at) => width.At(at) * Directions.Degree;
}
