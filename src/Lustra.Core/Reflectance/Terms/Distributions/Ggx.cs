namespace Lustra.Reflectance.Terms.Distributions;

internal class Ggx(ScalarInput alphaX, ScalarInput alphaY) : StretchedDistribution(alphaX, alphaY)
{
    public static readonly Definition Definition = new(
        "ggx",
        "A sharp peak with a long tail",
        "Trowbridge and Reitz 1975; Walter et al. 2007",
        [Common.Alpha, Common.AlphaY],
        From
    )
    {
        Roughness = Common.AlphaMeaning + " Half the facets are steeper than alpha.",
    };

    public static Ggx From(Arguments a) => new(a[Common.Alpha], a[Common.AlphaY]);

    /// <summary>Isotropic D, from the squared sine and cosine between the half vector and the normal.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide Isotropic(Wide sinSquared, Wide cosSquared, Wide alphaSquared) =>
        Falloff(sinSquared + (cosSquared * alphaSquared)) * alphaSquared * (1 / Pi);

    /// <summary>The isotropic projected area toward a unit direction.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide IsotropicArea(Wide cos, Wide alphaSquared) =>
        Area(cos, Sqrt(Lerp(alphaSquared, Wide.One, cos * cos)));

    protected sealed override Wide UnitValue(Wide sinSquared, Wide cosSquared) => Falloff(sinSquared + cosSquared);

    protected sealed override Wide UnitArea(in Vector3Wide direction) => Area(direction.Z, direction.Length());

    // At roughness 1 the facets form a hemisphere, which reflects the view uniformly over a spherical cap (Dupuy and
    // Benyoub 2023).
    protected sealed override Vector3Wide SampleUnitVndf(in Vector3Wide view, Vector2Wide random) =>
        view + Directions.FromVersine(random.Y * (1 + view.Z), random.X);

    [MethodImpl(AggressiveInlining)]
    private static Wide Falloff(Wide lengthSquared) => 1 / Square(Max(lengthSquared, Tiny));

    [MethodImpl(AggressiveInlining)]
    private static Wide Area(Wide height, Wide length) => 0.5f * (height + length);
}
