namespace Lustra.Reflectance.Terms.Distributions;

/// <summary>
/// Smith's projected area and an equivalent Beckmann roughness for any NDF, by quasi-Monte Carlo integration over its
/// own samples.
/// </summary>
internal sealed class SlopeStatistics
{
    private const int Samples = 1 << 14,
        Elevations = 64,
        Azimuths = 48;

    // The projected area of the back-facing facets, cos Lambda, by direction.
    private readonly HemisphereTable excess;

    public SlopeStatistics(Distribution distribution)
    {
        Vector3Wide normal = new(Vector3.UnitZ);
        var facets = new Vector3Wide[Samples / Lanes];
        for (int i = 0; i < facets.Length; i++)
        {
            Vector3Wide half = distribution.SampleHalfVector(normal, Sobol.Points(i * Lanes, seed: 0), default);
            Wide density = distribution.HalfVectorPdf(half, normal, default);
            facets[i] =
                half * Where((density > Tiny) & (half.Z > 0), distribution.Value(half, default) / (density * Samples));
        }

        float Area(Vector3 direction)
        {
            Wide sum = default;
            foreach (ref readonly Vector3Wide facet in facets.AsSpan())
            {
                sum += Max(facet.Dot(new(direction)), 0);
            }

            return Vector.Sum(sum);
        }

        // An asymmetric NDF can project to less than the cosine from one side. That would gain energy, so it is
        // clamped.
        float flat = Area(Vector3.UnitZ),
            scale = MathF.Abs(flat - 1) < 0.01f ? 1 / flat : 1;
        excess = new(Elevations, distribution.IsIsotropic ? 1 : Azimuths, direction =>
            new(MathF.Max((Area(direction) * scale) - direction.Z, 0))
        );

        // At the horizon Beckmann's projected area is alpha / (2 sqrt(pi)), which is solved for alpha. Unlike the
        // variance of the slopes, this is finite even for a heavy tail.
        Alpha =
            new Vector2(Area(Vector3.UnitX) + Area(-Vector3.UnitX), Area(Vector3.UnitY) + Area(-Vector3.UnitY))
            / InverseRootPi;
        Alpha = distribution.IsIsotropic ? new(Alpha.X) : Alpha;
    }

    public Vector2 Alpha { get; }

    public Wide ProjectedArea(in Vector3Wide direction) => direction.Z + excess.At(direction).R;
}
