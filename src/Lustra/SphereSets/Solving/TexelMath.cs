using Lustra.Runtime;

namespace Lustra.SphereSets.Solving;

/// <summary>The terms that the aligned and the anisotropic layout share. docs/formats.md states them.</summary>
internal static class TexelMath
{
    [MethodImpl(AggressiveInlining)]
    public static RgbWide FourthPower(in RgbWide root) =>
        new(Square(Square(root.R)), Square(Square(root.G)), Square(Square(root.B)));

    /// <summary>
    /// Side is -cos(phi_d), stretched wherever the horizon cuts its range short, so that no texel lies under the
    /// horizon. Difference follows theta_d from 0 to 1.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static (Wide Side, Wide Difference) DifferenceAxes(
        in Vector3Wide light,
        in Vector3Wide view,
        float edgeCrowding,
        float differenceBend
    )
    {
        Vector3Wide sum = light + view;
        Wide across = Sqrt(sum.SinSquared),
            length = Sqrt(MultiplyAdd(sum.Z, sum.Z, sum.SinSquared)),
            chord = (light - view).Length();
        Wide side = (light.Z - view.Z) * length / (Min(chord * across, sum.Z * length) + AxisLimits.PoleGuard);
        return (
            side - (edgeCrowding * side * (1 - (side * side))),
            chord / MultiplyAdd(length, new(differenceBend), chord)
        );
    }
}
