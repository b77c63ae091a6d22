namespace Lustra.Reflectance.Terms.Fresnels;

/// <summary>A Fresnel term that follows from an index of refraction, so that a film can lie on it.</summary>
internal abstract class Substrate : Fresnel
{
    public static readonly Catalog Substrates = new("substrate", "type", () =>
        [DielectricFresnel.Definition, ConductorFresnel.Definition]
    );

    /// <summary>The complex index, <c>eta + ik</c>.</summary>
    public abstract (ColorInput Eta, ColorInput K) Index { get; }

    /// <summary>
    /// The index times the refracted wave's cosine is <c>a + ib</c>, with <c>(a + ib)^2 = (eta + ik)^2 - sin^2</c>.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static (Wide A, Wide BSquared) Refracted(Wide eta, Wide k, Wide sinSquared)
    {
        Wide real = (eta * eta) - (k * k) - sinSquared,
            modulus = Sqrt(Square(real) + Square(2 * eta * k));
        return (SafeSqrt(0.5f * (modulus + real)), Max(0.5f * (modulus - real), 0));
    }
}
