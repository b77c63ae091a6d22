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
        in DirectionPair pair,
        float edgeCrowding,
        float differenceBend
    )
    {
        Wide side =
            pair.Rise * pair.Span / (Min(pair.Chord * pair.Across, pair.Along * pair.Span) + AxisLimits.PoleGuard);
        return (
            side - (edgeCrowding * side * (1 - (side * side))),
            pair.Chord / MultiplyAdd(pair.Span, new(differenceBend), pair.Chord)
        );
    }
}

/// <summary>
/// The lengths from which the axes are computed. For unit vectors, tan(theta_h) = Across / Along and tan(theta_d) =
/// Chord / Span.
/// </summary>
internal readonly struct DirectionPair
{
    /// <summary>The length of light + view: across the normal, along it, and in all.</summary>
    public readonly Wide Across,
        Along,
        Span;

    /// <summary>The length of light - view: along the normal, and in all.</summary>
    public readonly Wide Rise,
        Chord;

    [MethodImpl(AggressiveInlining)]
    public DirectionPair(in Vector3Wide light, in Vector3Wide view)
    {
        Vector3Wide sum = light + view;
        (Across, Along, Span) = (Sqrt(sum.SinSquared), sum.Z, Sqrt(MultiplyAdd(sum.Z, sum.Z, sum.SinSquared)));
        (Rise, Chord) = (light.Z - view.Z, (light - view).Length());
    }

    /// <summary>The same angle between light and view, with other cosines.</summary>
    public DirectionPair(in DirectionPair pair, Wide cosLight, Wide cosView)
    {
        (Across, Span, Chord) = (pair.Across, pair.Span, pair.Chord);
        (Along, Rise) = (cosLight + cosView, cosLight - cosView);
    }
}
