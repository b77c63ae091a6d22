using MathNet.Numerics.LinearAlgebra;
using Wide = System.Numerics.Vector<float>;

namespace Lustra.Tests.Numerics;

public class SolverTests
{
    [Fact]
    public void ABandWithFullRowsUnderItIsSolvedAsLuSolvesIt()
    {
        const int Blocks = 5,
            Block = 3,
            Size = (Blocks * Block) + 2;
        var (system, random) = (SkylineSystem.BlockTridiagonal(Blocks, Block, shared: 2), new Random(1));
        var dense = Matrix<double>.Build.Dense(Size, Size);
        for (int row = 0; row < Size; row++)
        {
            system.Right[row] = random.NextDouble();
            for (int column = row < Blocks * Block ? Math.Max(row - Block, 0) : 0; column <= row; column++)
            {
                system[row, column] = dense[row, column] = dense[column, row] = random.NextDouble() - 0.5;
            }
        }

        dense += Matrix<double>.Build.DenseDiagonal(Size, 9);
        double[] expected = [.. dense.LU().Solve(CreateVector.Dense(system.Right))];
        Assert.Equal(expected, system.Damped(_ => 9).Solve()!, (a, b) => Math.Abs(a - b) < 1e-14);
        Assert.Null(system.Damped(_ => -1).Solve());
    }

    [Fact]
    public void EachLaneSolvesItsOwnSystem()
    {
        // [[a, 1], [1, 2]] x = [1, 0] has x = [2, -1] / (2 a - 1).
        Wide a = Wide.Indices + Wide.One;
        Wide[] matrix = [a, Wide.One, new(2)],
            x = [Wide.One, Wide.Zero];
        Cholesky<Wide, Wides>.Factor(matrix, [0, 1, 3]);
        Cholesky<Wide, Wides>.Solve(matrix, [0, 1, 3], x);
        for (int lane = 0; lane < Wide.Count; lane++)
        {
            Close.To(2 / ((2 * a[lane]) - 1), x[0][lane], 1e-6);
            Close.To(-1 / ((2 * a[lane]) - 1), x[1][lane], 1e-6);
        }
    }

    [Fact]
    public void LevenbergMarquardtFollowsRosenbrocksValley()
    {
        Vector2 found = new LevenbergMarquardt(MaxTrials: 60).Minimize(new Rosenbrock(), new Vector2(-1.2f, 1));
        Assert.InRange(Vector2.Distance(Vector2.One, found), 0, 1e-4f);
    }

    [Theory]
    [InlineData(0.5f, 0.5f, false, false, 18.75f)]
    [InlineData(0, 0, false, false, 1)]
    [InlineData(1, 1, false, false, 60)]
    [InlineData(0, 0.25f, true, false, 2.5f)]
    [InlineData(1, 0.25f, true, false, 2.5f)]
    [InlineData(0.25f, 1, false, true, 5.5f)]
    public void AGridBlendsAcrossAnEdgeOnlyWhereItWraps(float u, float v, bool wrapsU, bool wrapsV, float expected)
    {
        var grid = new Grid<float>([1, 4, 10, 60], 2, 2);
        Assert.Equal(expected, grid.Sample(new(u), new(v), wrapsU, wrapsV).R[0]);
        Assert.Equal(grid.Sample(new(u), new(v), false, false).R[0], grid.Sample(2 * new Vector2(u, v)).X);
    }

    [Fact]
    public void AVolumeWithOneNodeAlongAnAxisIgnoresThatAxis()
    {
        var plane = Volume.Tabulate(3, 2, (x, y) => new(x + (10 * y)));
        var line = Volume.Tabulate(3, 1, (x, _) => new(x));
        Assert.Equal(11.5f, plane.At(new(0.75f), Wide.One, Wide.One).R[0]);
        Assert.Equal(2, line.At(Wide.One, Wide.One, Wide.One).R[0]);
    }

    private sealed class Rosenbrock : ILeastSquares<Vector2, double>
    {
        private readonly SkylineSystem system = new(2);

        public double Loss(Vector2 p) => Math.Pow(10 * (p.Y - (p.X * p.X)), 2) + Math.Pow(1 - p.X, 2);

        public void Linearize(Vector2 p)
        {
            system.Clear();
            system.AddRow([-20 * p.X, 10], -10 * (p.Y - (p.X * p.X)));
            system.AddRow([1, 0], 1 - p.X);
        }

        public Vector2 Step(Vector2 p, double damping) => p + new Vector2(system.SolveWithRidge(damping));
    }
}
