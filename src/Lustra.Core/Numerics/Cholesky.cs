namespace Lustra.Numerics;

/// <summary>
/// The factorisation <c>A = L L^T</c> of a symmetric, positive definite matrix, in place, and solves with it. The
/// matrix is its lower triangle in skyline storage: row r is <c>entries[starts[r]..starts[r + 1]]</c>, ends on the
/// diagonal, and leaves out its leading zeros. L has the same outline, so a band takes time linear in its length.
/// </summary>
internal static class Cholesky<T, TMath>
    where TMath : struct, IArithmetic<T>
{
    /// <summary>
    /// Turns A into L, with the reciprocals of its diagonal. A pivot is raised to <paramref name="least"/>, and to
    /// <paramref name="leastShare"/> of its entry of A. Without those, an indefinite A gives solutions that are not
    /// finite.
    /// </summary>
    public static void Factor(Span<T> entries, int[] starts, double least = 0, double leastShare = 0)
    {
        for (int row = 0; row < starts.Length - 1; row++)
        {
            // Left of its diagonal, a row of L solves the triangle above it against the same row of A.
            ref T diagonal = ref entries[starts[row + 1] - 1];
            Span<T> left = entries[starts[row]..(starts[row + 1] - 1)];
            Forward(entries, starts, left, firstRow: row - left.Length);
            T pivot = TMath.Subtract(diagonal, TMath.Dot(left, left)),
                floor = TMath.Max(TMath.Scale(diagonal, leastShare), least);
            diagonal = TMath.InverseSqrt(TMath.IfLess(floor, pivot, pivot, floor));
        }
    }

    /// <summary>Turns b into the y of <c>L y = b</c>. The rows before the first are zero in both.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Forward(ReadOnlySpan<T> factor, int[] starts, Span<T> b, int firstRow = 0)
    {
        for (int i = 0; i < b.Length; i++)
        {
            int diagonal = starts[firstRow + i + 1] - 1,
                count = Math.Min(diagonal - starts[firstRow + i], i);
            T known = TMath.Dot(factor.Slice(diagonal - count, count), b.Slice(i - count, count));
            b[i] = TMath.Multiply(TMath.Subtract(b[i], known), factor[diagonal]);
        }
    }

    /// <summary>Turns b into the x of <c>L L^T x = b</c>.</summary>
    public static void Solve(ReadOnlySpan<T> factor, int[] starts, Span<T> b)
    {
        Forward(factor, starts, b);
        for (int row = b.Length - 1; row >= 0; row--)
        {
            ReadOnlySpan<T> left = factor[starts[row]..(starts[row + 1] - 1)];
            Span<T> earlier = b.Slice(row - left.Length, left.Length);
            T x = b[row] = TMath.Multiply(b[row], factor[starts[row + 1] - 1]);
            for (int i = 0; i < left.Length; i++)
            {
                earlier[i] = TMath.Subtract(earlier[i], TMath.Multiply(left[i], x));
            }
        }
    }
}
