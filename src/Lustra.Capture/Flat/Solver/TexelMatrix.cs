namespace Lustra.Capture.Flat.Solver;

/// <summary>A symmetric matrix over a texel's unknowns, one to a lane, as the rows of its lower triangle.</summary>
[InlineArray(Length)]
internal struct TexelMatrix
{
    public const int Length = Size * (Size + 1) / 2;

    private const int Size = Texel.Count;

    private static readonly int[] RowStarts = SkylineSystem.Outline(Size, _ => 0);

    private Wide first;

    /// <summary>Where an entry is, for a column that is not past the row.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int At(int row, int column) => (row * (row + 1) / 2) + column;

    /// <summary>The covariance of independent unknowns with these standard deviations.</summary>
    public static TexelMatrix OfDeviations(ReadOnlySpan<float> deviations)
    {
        TexelMatrix matrix = default;
        for (int i = 0; i < Size; i++)
        {
            matrix[At(i, i)] = new(deviations[i] * deviations[i]);
        }

        return matrix;
    }

    public readonly Texel Column(int column)
    {
        Texel result = default;
        for (int row = 0; row < Size; row++)
        {
            result[row] = this[At(Math.Max(row, column), Math.Min(row, column))];
        }

        return result;
    }

    public readonly Texel Times(in Texel x)
    {
        Texel result = default;
        for (int row = 0, at = 0; row < Size; row++, at++)
        {
            Wide sum = default;
            for (int column = 0; column < row; column++, at++)
            {
                sum = MultiplyAdd(this[at], x[column], sum);
                result[column] = MultiplyAdd(this[at], x[row], result[column]);
            }

            result[row] = MultiplyAdd(this[at], x[row], sum);
        }

        return result;
    }

    /// <summary>
    /// Becomes its Cholesky factor L. The floor is for rounding, which can take a pivot below zero where the data
    /// outweigh the prior a million times.
    /// </summary>
    public void Factor() => Cholesky<Wide, Wides>.Factor(this, RowStarts, leastShare: 1e-6);

    /// <summary>For a factor, solves <c>L y = b</c>.</summary>
    public readonly Texel Forward(Texel b)
    {
        Cholesky<Wide, Wides>.Forward(this, RowStarts, b);
        return b;
    }

    /// <summary>For a factor, solves <c>L L^T x = b</c>.</summary>
    public readonly Texel Solve(Texel b)
    {
        Cholesky<Wide, Wides>.Solve(this, RowStarts, b);
        return b;
    }

    /// <summary>For a factor, the inverse of the matrix that was factored.</summary>
    public readonly TexelMatrix Inverse()
    {
        TexelMatrix inverse = default;
        for (int row = 0; row < Size; row++)
        {
            Texel unit = default;
            unit[row] = Wide.One;
            Texel solved = Solve(unit);
            for (int column = 0; column <= row; column++)
            {
                inverse[At(row, column)] = solved[column];
            }
        }

        return inverse;
    }
}
