using Lustra.Imaging;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// Finds the nearest slopes that belong to a surface, and so have no curl. One photograph tells a slope only toward its
/// light, and this supplies the other. The unknowns are the constraint's Lagrange multipliers, one for each corner
/// between four pixels, and they move each slope by as much as that slope is uncertain.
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

    /// <summary>By conjugate gradients. They stop early, which leaves the broadest slopes as they were.</summary>
    public Raster[] Project(Raster slopeX, Raster slopeY)
    {
        float[] x = Padded(slopeX.Values),
            y = Padded(slopeY.Values),
            multipliers = new float[x.Length],
            residual = new float[x.Length],
            direction = new float[x.Length],
            applied = new float[x.Length];
        float[][] covariance = Array.ConvertAll(uncertainty, raster => Padded(raster.Values));

        // Real maps have some curl, at cliffs and in detail finer than a pixel.
        float slack = 0.02f * (slopeX.Values.Average(s => s * s) + slopeY.Values.Average(s => s * s)) + 1e-7f;
        float[] scale = Preconditioner(slack);
        Curl(x, y, multipliers, slack, residual);
        float before = 1;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            float now = Dot(residual, residual, scale);
            if (!(now > 1e-12f))
            {
                break;
            }

            for (int i = margin; i < margin + count; i += Lanes)
            {
                ((At(residual, i) * At(scale, i)) + (At(direction, i) * (now / before))).CopyTo(direction, i);
            }

            Move(direction, covariance, x, y);
            Curl(x, y, direction, slack, applied);
            float length = now / MathF.Max(Dot(direction, applied, null), Tiny);
            for (int i = margin; i < margin + count; i += Lanes)
            {
                (At(multipliers, i) - (At(direction, i) * length)).CopyTo(multipliers, i);
                (At(residual, i) - (At(applied, i) * length)).CopyTo(residual, i);
            }

            before = now;
        }

        Move(multipliers, covariance, x, y);
        return
        [
            Raster.Of(width, height, i => slopeX.Values[i] + x[margin + i]),
            Raster.Of(width, height, i => slopeY.Values[i] + y[margin + i]),
        ];
    }

    [MethodImpl(AggressiveInlining)]
    private static Wide At(float[] values, int index) => new(values, index);

    // The transpose of the curl, from the four corners of a pixel.
    [MethodImpl(AggressiveInlining)]
    private static Vector2Wide Spread(Wide topLeft, Wide topRight, Wide bottomLeft, Wide bottomRight) =>
        new(topLeft + topRight - bottomLeft - bottomRight, topLeft + bottomLeft - topRight - bottomRight);

    private float[] Padded(float[] values) => [.. new float[margin], .. values, .. new float[margin]];

    // The inverse of the diagonal, and zero for the corners on the picture's edge, which have no constraint.
    private float[] Preconditioner(float slack) =>
        Padded(
            Raster
                .Of(width, height, i =>
                {
                    float Variance(int pixel) => uncertainty[0].Values[pixel] + uncertainty[2].Values[pixel];

                    return i % width == width - 1 || i / width == height - 1
                        ? 0
                        : 1 / (slack + Variance(i) + Variance(i + 1) + Variance(i + width) + Variance(i + width + 1));
                })
                .Values
        );

    // d(slope y)/dx - d(slope x)/dy with y up the picture, plus the slack.
    private void Curl(float[] x, float[] y, float[] pressure, float slack, float[] curl)
    {
        for (int i = margin; i < margin + count; i += Lanes)
        {
            Wide down = At(x, i + width) + At(x, i + width + 1) - At(x, i) - At(x, i + 1),
                across = At(y, i + 1) + At(y, i + width + 1) - At(y, i) - At(y, i + width);
            (down + across + (At(pressure, i) * slack)).CopyTo(curl, i);
        }
    }

    private void Move(float[] pressure, float[][] covariance, float[] x, float[] y)
    {
        for (int i = margin; i < margin + count; i += Lanes)
        {
            Vector2Wide force = Spread(
                At(pressure, i - width - 1),
                At(pressure, i - width),
                At(pressure, i - 1),
                At(pressure, i)
            );
            ((At(covariance[0], i) * force.X) + (At(covariance[1], i) * force.Y)).CopyTo(x, i);
            ((At(covariance[1], i) * force.X) + (At(covariance[2], i) * force.Y)).CopyTo(y, i);
        }
    }

    private float Dot(float[] a, float[] b, float[]? weights)
    {
        Wide sum = default;
        for (int i = margin; i < margin + count; i += Lanes)
        {
            sum += At(a, i) * At(b, i) * (weights is null ? Wide.One : At(weights, i));
        }

        return Vector.Sum(sum);
    }
}
