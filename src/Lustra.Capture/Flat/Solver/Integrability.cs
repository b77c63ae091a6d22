using System.Runtime.InteropServices;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// Finds the nearest slopes that belong to a surface, and so have no curl. One photograph measures a slope only toward
/// its light, and this supplies the other. With the measured slopes m, their covariance S and the curl C, it minimises
/// <code>
///   E(s) = (s - m)^T S^-1 (s - m)  +  |C s|^2 / slack,
/// </code>
/// by solving <c>(C S C^T + slack) y = C m</c> for a Lagrange multiplier y at each corner between four pixels. Then
/// <c>s = m - S C^T y</c>, so each slope moves by as much as it is uncertain.
/// </summary>
internal sealed class Integrability(int width, int height)
{
    private const int Iterations = 80;

    // A corner has the index of the pixel above it and to its left. A margin of zeros spares the loops any edge cases.
    private readonly int margin = width + 1 + Lanes,
        count = width * height;

    // The covariance of each pixel's slopes: xx, xy and yy.
    private readonly Raster[] uncertainty = [new(width, height), new(width, height), new(width, height)];

    public void SetUncertainty(WideInt pixels, in TexelMatrix covariance)
    {
        TexelGrid.Scatter(covariance[TexelMatrix.At(Texel.SlopeX, Texel.SlopeX)], pixels, uncertainty[0]);
        TexelGrid.Scatter(covariance[TexelMatrix.At(Texel.SlopeY, Texel.SlopeX)], pixels, uncertainty[1]);
        TexelGrid.Scatter(covariance[TexelMatrix.At(Texel.SlopeY, Texel.SlopeY)], pixels, uncertainty[2]);
    }

    /// <summary>The solver stops early, which leaves the lowest frequencies of the slopes as they were.</summary>
    public Raster[] Project(Raster slopeX, Raster slopeY)
    {
        float[] x = Padded(slopeX.Values),
            y = Padded(slopeY.Values);
        var (multipliers, residual) = (new Vector4[x.Length / 4], new Vector4[x.Length / 4]);
        float[][] covariance = Array.ConvertAll(uncertainty, raster => Padded(raster.Values));

        // Real maps have some curl, at cliffs and in detail finer than a pixel.
        float slack = 0.02f * (slopeX.Values.Average(s => s * s) + slopeY.Values.Average(s => s * s)) + 1e-7f;
        void Multiply(Vector4[] direction, Vector4[] product)
        {
            Move(Floats(direction), covariance, x, y);
            Curl(x, y, Floats(direction), slack, Floats(product));
        }

        Curl(x, y, Floats(multipliers), slack, Floats(residual));
        var solver = new ConjugateGradients(Diagonal(slack), Multiply) { IsOneSystem = true };
        solver.Solve(multipliers, residual, Iterations);
        Move(Floats(multipliers), covariance, x, y);
        return
        [
            Raster.Of(width, height, i => slopeX.Values[i] - x[margin + i]),
            Raster.Of(width, height, i => slopeY.Values[i] - y[margin + i]),
        ];
    }

    [MethodImpl(AggressiveInlining)]
    private static Wide At(ReadOnlySpan<float> values, int index) => new(values[index..]);

    private static Span<float> Floats(Vector4[] values) => MemoryMarshal.Cast<Vector4, float>(values.AsSpan());

    // At a pixel, from its four corners.
    [MethodImpl(AggressiveInlining)]
    private static Vector2Wide CurlTransposed(Wide topLeft, Wide topRight, Wide bottomLeft, Wide bottomRight) =>
        new(topLeft + topRight - bottomLeft - bottomRight, topLeft + bottomLeft - topRight - bottomRight);

    // To a length that is a multiple of four.
    private float[] Padded(float[] values) =>
        [.. new float[margin], .. values, .. new float[margin + (-(count + (2 * margin)) & 3)]];

    // Zero for the corners on the picture's edge, which have no constraint.
    private Vector4[] Diagonal(float slack)
    {
        float Variance(int pixel) => uncertainty[0].Values[pixel] + uncertainty[2].Values[pixel];
        Raster diagonal = Raster.Of(width, height, i =>
            i % width == width - 1 || i / width == height - 1
                ? 0
                : slack + Variance(i) + Variance(i + 1) + Variance(i + width) + Variance(i + width + 1)
        );
        return MemoryMarshal.Cast<float, Vector4>(Padded(diagonal.Values)).ToArray();
    }

    // d(slope y)/dx - d(slope x)/dy with y up the picture, plus the slack.
    private void Curl(float[] x, float[] y, ReadOnlySpan<float> multipliers, float slack, Span<float> curl)
    {
        for (int i = margin; i < margin + count; i += Lanes)
        {
            Wide down = At(x, i + width) + At(x, i + width + 1) - At(x, i) - At(x, i + 1),
                across = At(y, i + 1) + At(y, i + width + 1) - At(y, i) - At(y, i + width);
            (down + across + (At(multipliers, i) * slack)).CopyTo(curl[i..]);
        }
    }

    // Writes S C^T times the multipliers into x and y.
    private void Move(ReadOnlySpan<float> multipliers, float[][] covariance, float[] x, float[] y)
    {
        for (int i = margin; i < margin + count; i += Lanes)
        {
            Vector2Wide gradient = CurlTransposed(
                At(multipliers, i - width - 1),
                At(multipliers, i - width),
                At(multipliers, i - 1),
                At(multipliers, i)
            );
            ((At(covariance[0], i) * gradient.X) + (At(covariance[1], i) * gradient.Y)).CopyTo(x, i);
            ((At(covariance[1], i) * gradient.X) + (At(covariance[2], i) * gradient.Y)).CopyTo(y, i);
        }
    }
}
