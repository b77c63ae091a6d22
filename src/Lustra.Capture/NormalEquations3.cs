namespace Lustra.Capture;

/// <summary>Weighted least squares in three unknowns.</summary>
internal struct NormalEquations3
{
    private Matrix4x4 products;
    private Vector3 right;

    /// <summary>
    /// Adds the term <c>w (J x - target)^2</c>: <c>w J^T J</c> to the matrix, and <c>w J^T target</c> to the right
    /// side.
    /// </summary>
    public void Add(Vector3 jacobian, float target, float weight)
    {
        Vector3 weighted = jacobian * weight;
        products += Matrix4x4.Create(
            (weighted * jacobian.X).AsVector4(),
            (weighted * jacobian.Y).AsVector4(),
            (weighted * jacobian.Z).AsVector4(),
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
