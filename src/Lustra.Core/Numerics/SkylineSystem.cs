namespace Lustra.Numerics;

/// <summary>Normal equations in doubles, stored as <see cref="Cholesky{T, TMath}"/> takes them.</summary>
/// <param name="starts">From <see cref="Outline"/>.</param>
internal sealed class SkylineSystem(int[] starts)
{
    private readonly double[] entries = new double[starts[^1]];
    private SkylineSystem? damped;

    /// <summary>With a full matrix.</summary>
    public SkylineSystem(int size)
        : this(Outline(size, _ => 0)) { }

    public double[] Right { get; } = new double[starts.Length - 1];

    /// <summary>The entry and its transpose, which must lie within the outline.</summary>
    public ref double this[int row, int column]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref entries[starts[Math.Max(row, column) + 1] - 1 - Math.Abs(row - column)];
    }

    /// <summary>Where each row starts in storage and the last ends, given each row's first nonzero column.</summary>
    public static int[] Outline(int size, Func<int, int> firstColumn)
    {
        int[] starts = new int[size + 1];
        for (int row = 0; row < size; row++)
        {
            starts[row + 1] = starts[row] + row + 1 - firstColumn(row);
        }

        return starts;
    }

    /// <summary>Each block of unknowns is coupled to its two neighbours, and any unknowns after them to all.</summary>
    public static SkylineSystem BlockTridiagonal(int blocks, int blockSize, int shared = 0) =>
        new(
            Outline((blocks * blockSize) + shared, row =>
                row < blocks * blockSize ? Math.Max((row / blockSize) - 1, 0) * blockSize : 0
            )
        );

    public void Clear()
    {
        Array.Clear(entries);
        Array.Clear(Right);
    }

    /// <summary>Adds the term <c>weight (jacobian . x - target)^2</c> to a full matrix.</summary>
    public void AddRow(ReadOnlySpan<double> jacobian, double target, double weight = 1)
    {
        for (int a = 0, at = 0; a < jacobian.Length; a++)
        {
            Right[a] += weight * jacobian[a] * target;
            for (int b = 0; b <= a; b++)
            {
                entries[at++] += weight * jacobian[a] * jacobian[b];
            }
        }
    }

    /// <summary>Adds the term <c>weight (x_a - x_b + residual)^2</c>, with 0 in place of a missing x_b.</summary>
    public void AddDifference(int a, int? b, double residual, double weight)
    {
        this[a, a] += weight;
        Right[a] -= weight * residual;
        if (b is { } other)
        {
            this[other, other] += weight;
            this[other, a] -= weight;
            Right[other] += weight * residual;
        }
    }

    /// <summary>A copy with something added to each entry of the diagonal. The next call reuses the copy.</summary>
    public SkylineSystem Damped(Func<int, double> addition)
    {
        damped ??= new(starts);
        entries.CopyTo(damped.entries, 0);
        for (int i = 0; i < Right.Length; i++)
        {
            (damped.Right[i], damped[i, i]) = (Right[i], this[i, i] + addition(i));
        }

        return damped;
    }

    /// <summary>Overwrites the system. Null if the matrix is not positive definite.</summary>
    public double[]? Solve()
    {
        Cholesky<double, Doubles>.Factor(entries, starts);
        Cholesky<double, Doubles>.Solve(entries, starts, Right);
        return Array.TrueForAll(Right, double.IsFinite) ? Right : null;
    }

    /// <summary>With a share of the diagonal's mean added to the diagonal. Zero if there is no solution.</summary>
    public float[] SolveWithRidge(double share)
    {
        double ridge = share * Right.Select((_, i) => this[i, i]).Average();
        return Array.ConvertAll(Damped(_ => ridge).Solve() ?? new double[Right.Length], x => (float)x);
    }
}
