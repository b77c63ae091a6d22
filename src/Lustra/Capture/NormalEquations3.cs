namespace Lustra.Capture;

/// <summary>Weighted least squares in three unknowns.</summary>
internal struct NormalEquations3
{
    private Matrix4x4 products;
    private Vector3 right;

    /// <summary>Adds the wish that the unknowns, dotted with the slopes, give the target.</summary>
    public void Add(Vector3 slopes, float target, float weight)
    {
        Vector3 weighted = slopes * weight;
        products += Matrix4x4.Create(
            (weighted * slopes.X).AsVector4(),
            (weighted * slopes.Y).AsVector4(),
            (weighted * slopes.Z).AsVector4(),
            default
        );
        right += weighted * target;
    }

    /// <summary>The solution, or zero if there is none. Damping is a share of the mean curvature.</summary>
    public readonly Vector3 Solve(float damping)
    {
        float scale = 3 / (products.M11 + products.M22 + products.M33 + Tiny);
        Matrix4x4 system = (products * scale) + (Matrix4x4.Identity * damping);
        system.M44 = 1;
        return
            Matrix4x4.Invert(system, out Matrix4x4 inverse)
            && Vector3.TransformNormal(right * scale, inverse) is var solution
            && float.IsFinite(solution.LengthSquared())
            ? solution
            : default;
    }
}
