namespace Lustra.SphereSets.Solving;

/// <summary>The directions in which a layout's albedo is constrained, and how it is integrated there.</summary>
/// <param name="Rows">The directions.</param>
/// <param name="Quadrature">With too few azimuths, the solver overfits its nodes and misses the integral.</param>
/// <param name="IsSymmetric">Whether the set is symmetric about the xz plane, and every row lies in that plane.</param>
internal sealed record AlbedoRows(AlbedoRow[] Rows, AlbedoQuadrature Quadrature, bool IsSymmetric)
{
    /// <summary>For the source, which may have sharper edges than any set.</summary>
    public AlbedoQuadrature SourceQuadrature { get; init; } = Quadrature;

    /// <summary>
    /// For rows that are too far apart to fix the albedo between them. Then any row may be relaxed rather than spoil
    /// the picture, and a white material is aimed a little low, so that it gains no energy between rows.
    /// </summary>
    public bool IsSoft { get; init; }
}

/// <summary>
/// The albedo that a view sees, or else the share of a light that is reflected. Measurements are not reciprocal, so the
/// two may differ. The angles are in degrees.
/// </summary>
internal readonly record struct AlbedoRow(float Angle, float Azimuth, bool IsOverLights)
{
    public Vector3 Direction => Directions.FromDegrees(Angle, Azimuth);
}

/// <summary>A row's target albedo, and the quadrature nodes on which the set's own is integrated.</summary>
internal sealed record AlbedoTarget(AlbedoRow Row, Rgb Albedo, AlbedoQuadrature.NodeSet Nodes);
