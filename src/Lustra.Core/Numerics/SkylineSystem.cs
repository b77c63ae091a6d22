namespace Lustra.Numerics;

/// <summary>
/// Symmetric, positive definite equations in which each row of the lower triangle is zero before some column.
/// Cholesky's factor keeps that outline, so a band with a few full rows under it is solved in time linear in its
/// length.
/// </summary>
internal sealed class SkylineSystem
{
    private readonly int[] firstColumns,
        rowOffsets;
    private readonly double[] entries;

    public SkylineSystem(int[] firstColumns)
    {
        this.firstColumns = firstColumns;
        rowOffsets = new int[firstColumns.Length];
        int count = 0;
        for (int row = 0; row < firstColumns.Length; row++)
        {
            rowOffsets[row] = count - firstColumns[row];
            count += row + 1 - firstColumns[row];
        }

        (entries, Right) = (new double[count], new double[firstColumns.Length]);
    }

    public double[] Right { get; }

    /// <summary>The entry and its mirror image, which must lie within the outline.</summary>
    public ref double this[int row, int column]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref entries[row >= column ? rowOffsets[row] + column : rowOffsets[column] + row];
    }

    public void Clear()
    {
        Array.Clear(entries);
        Array.Clear(Right);
    }

    /// <summary>Takes the numbers of a system with the same outline.</summary>
    public void CopyFrom(SkylineSystem other)
    {
        other.entries.CopyTo(entries, 0);
        other.Right.CopyTo(Right, 0);
    }

    /// <summary>
    /// Leaves the solution in <see cref="Right"/> and the factor in the matrix. Fails if that is not positive definite.
    /// </summary>
    public bool TrySolve()
    {
        for (int row = 0; row < Right.Length; row++)
        {
            int first = firstColumns[row];
            for (int column = first; column < row; column++)
            {
                int from = Math.Max(first, firstColumns[column]);
                this[row, column] =
                    (this[row, column] - Dot(Part(row, from, column), Part(column, from, column)))
                    / this[column, column];
            }

            Span<double> factor = Part(row, first, row);
            double pivot = this[row, row] - Dot(factor, factor);
            if (!(pivot > 0))
            {
                return false;
            }

            this[row, row] = Math.Sqrt(pivot);
            Right[row] = (Right[row] - Dot(factor, Right.AsSpan(first..row))) / this[row, row];
        }

        for (int row = Right.Length - 1; row >= 0; row--)
        {
            Right[row] /= this[row, row];
            for (int column = firstColumns[row]; column < row; column++)
            {
                Right[column] -= this[row, column] * Right[row];
            }
        }

        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector<double> sums = default;
        int i = 0;
        for (; i <= a.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            sums += Vector.LoadUnsafe(in a[0], (nuint)i) * Vector.LoadUnsafe(in b[0], (nuint)i);
        }

        double sum = Vector.Sum(sums);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    [MethodImpl(AggressiveInlining)]
    private Span<double> Part(int row, int from, int to) => entries.AsSpan(rowOffsets[row] + from, to - from);
}
