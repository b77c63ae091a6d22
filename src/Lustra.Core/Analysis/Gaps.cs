namespace Lustra.Analysis;

/// <summary>
/// A mask in the form of a BRDF: 1 where the source was not measured, and 0 elsewhere. Plots draw it to mark
/// interpolated values.
/// </summary>
internal sealed class Gaps(Brdf source) : Brdf
{
    private static readonly AlbedoQuadrature Quadrature = new(32, 32);

    public override bool IsIsotropic => source.IsIsotropic;

    /// <summary>Whether most of the lights that this view sees were not measured.</summary>
    public bool FillAlbedo(Vector3 view) =>
        Quadrature
            .Nodes(view)
            .Projected()
            .Sum(node => Vector.Sum(Evaluate(node.Direction, new(view), default).R * node.Weight))
        > Pi / 2;

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        new(Where(~source.IsCovered(light, view), Wide.One));
}
