namespace Lustra.Reflectance.Terms.Distributions;

/// <summary>
/// What shadowing terms need to know of any distribution, integrated over its own stratified samples.
/// </summary>
internal sealed class SlopeStatistics
{
    private const int Samples = 1 << 14,
        Elevations = 64,
        Azimuths = 48;

    // Holds the area that faces away from a direction, which is what the projected area has beyond the cosine.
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

        // A lopsided distribution shows less than the cosine from one side; counting that would make it gain energy.
        float flat = Area(Vector3.UnitZ),
            scale = MathF.Abs(flat - 1) < 0.01f ? 1 / flat : 1;
        excess = new(Elevations, distribution.IsIsotropic ? 1 : Azimuths, direction =>
            new(MathF.Max((Area(direction) * scale) - direction.Z, 0))
        );

        // At the horizon Beckmann's area is alpha / (2 sqrt(pi)). Unlike the variance of slopes, this is finite for any
        // tail.
        Alpha =
            new Vector2(Area(Vector3.UnitX) + Area(-Vector3.UnitX), Area(Vector3.UnitY) + Area(-Vector3.UnitY))
            / InverseRootPi;
        Alpha = distribution.IsIsotropic ? new(Alpha.X) : Alpha;
    }

    public Vector2 Alpha { get; }

    public Wide ProjectedArea(in Vector3Wide direction) => direction.Z + excess.At(direction).R;
}
