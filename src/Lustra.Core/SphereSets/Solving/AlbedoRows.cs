using Lustra.Reflectance;

namespace Lustra.SphereSets.Solving;

/// <summary>Where a layout's albedo is held, and how it is integrated there.</summary>
/// <param name="Rows">The directions.</param>
/// <param name="Quadrature">With too few azimuths, the solver learns to meet its nodes and miss the integral.</param>
/// <param name="IsSymmetric">Whether the set is the same on both sides of the xz plane, which holds every row.</param>
internal sealed record AlbedoRows(AlbedoRow[] Rows, AlbedoQuadrature Quadrature, bool IsSymmetric)
{
    /// <summary>For the source, which may have sharper edges than any set.</summary>
    public AlbedoQuadrature SourceQuadrature { get; init; } = Quadrature;

    /// <summary>
    /// Whether any row may be let go rather than spoil the picture, and a white material is aimed a little low, so that
    /// it does not gain energy. That is for rows too far apart to hold the albedo between them exactly.
    /// </summary>
    public bool IsSparse { get; init; }
}

/// <summary>
/// The albedo that a view sees, or else the share of a light that is reflected. Measurements are not reciprocal, so the
/// two may differ. The angles are in degrees.
/// </summary>
internal readonly record struct AlbedoRow(float Angle, float Azimuth, bool IsOverLights)
{
    public Vector3 Direction => Directions.FromDegrees(Angle, Azimuth);
}
