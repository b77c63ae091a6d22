namespace Lustra.Reflectance.Terms.Distributions;

internal sealed class WardDistribution(ScalarInput alphaX, ScalarInput alphaY) : Beckmann(alphaX, alphaY)
{
    public static new readonly Definition Definition = new(
        "ward",
        "Beckmann's without its division by cos^4, so normalised only when smooth",
        "Ward 1992",
        [Common.Alpha, Common.AlphaY],
        From
    )
    {
        Roughness = "As Beckmann's alpha.",
    };

    public static new WardDistribution From(Arguments a) => new(a[Common.Alpha], a[Common.AlphaY]);

    public override Wide Value(in Vector3Wide half, in SurfacePoint at) =>
        base.Value(half, at) * Square(Square(half.Z));
}
