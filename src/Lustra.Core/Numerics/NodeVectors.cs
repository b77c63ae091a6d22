using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Lustra.Numerics;

/// <summary>
/// Linear algebra on the nodes of a grid as one long vector. Each of the four components is a vector of its own, so dot
/// products and factors have four components too.
/// </summary>
internal static class NodeVectors
{
    public static Vector4 Dot(ReadOnlySpan<Vector4> a, ReadOnlySpan<Vector4> b)
    {
        ReadOnlySpan<Vector256<float>> pairsA = MemoryMarshal.Cast<Vector4, Vector256<float>>(a);
        ReadOnlySpan<Vector256<float>> pairsB = MemoryMarshal.Cast<Vector4, Vector256<float>>(b)[..pairsA.Length];
        Vector256<float> sum = default;
        for (int i = 0; i < pairsA.Length; i++)
        {
            sum += pairsA[i] * pairsB[i];
        }

        return (sum.GetLower() + sum.GetUpper()).AsVector4() + (a.Length % 2 == 1 ? a[^1] * b[^1] : default);
    }

    public static void AddScaled(Span<Vector4> target, ReadOnlySpan<Vector4> source, Vector4 factor)
    {
        Span<Vector256<float>> pairs = MemoryMarshal.Cast<Vector4, Vector256<float>>(target);
        ReadOnlySpan<Vector256<float>> sourcePairs = MemoryMarshal.Cast<Vector4, Vector256<float>>(source)[
            ..pairs.Length
        ];
        Vector256<float> factors = Vector256.Create(factor.AsVector128());
        for (int i = 0; i < pairs.Length; i++)
        {
            pairs[i] += sourcePairs[i] * factors;
        }

        if (target.Length % 2 == 1)
        {
            target[^1] += source[^1] * factor;
        }
    }

    public static void Divide(ReadOnlySpan<Vector4> a, ReadOnlySpan<Vector4> b, Span<Vector4> quotients)
    {
        for (int i = 0; i < quotients.Length; i++)
        {
            quotients[i] = Ratio(a[i], b[i]);
        }
    }

    /// <summary>
    /// The quotient, or 0 where the divisor is not positive: a channel that is black or has converged.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector4 Ratio(Vector4 a, Vector4 b) =>
        ((a / b).AsVector128() & Vector128.GreaterThan(b.AsVector128(), Vector128.Create(1e-35f))).AsVector4();
}
