namespace Lustra.Reflectance.Finishes;

/// <summary>The slopes that a finish adds: its own alpha, and a rough coat's, which light crosses twice.</summary>
internal readonly record struct Roughening(
    ScalarInput Alpha,
    ScalarInput Coat = default,
    ScalarInput CoatRoughness = default
)
{
    public Texture?[] Maps =>
        Coat.Mean * CoatRoughness.Mean > 0 ? [Alpha.Map, Coat.Map, CoatRoughness.Map] : [Alpha.Map];

    public bool HasMaps => Maps.Any(map => map is not null);

    /// <summary>Whether it is less than any set can show.</summary>
    public bool IsNone => !HasMaps && Variance(default)[0] < 1e-7f;

    /// <summary>That of each slope, which is half of Beckmann's alpha squared.</summary>
    public Wide Variance(in SurfacePoint at) =>
        (0.5f * Square(Alpha.At(at))) + (Coat.At(at) * Square(Square(CoatRoughness.At(at))));
}
