namespace Lustra.Capture.Flat.Relief;

/// <summary>
/// A discrete cosine or Hartley transform of any length, by Bluestein's chirps. It runs on one line of a picture in
/// each vector lane, with tables that are made once, which MathNet's transforms of single lines do not.
/// </summary>
/// <remarks>
/// Each is a part of <c>X(k) = sum x(n) exp(-i step (n + a) (k + b))</c>. Half the squares of the two factors turn the
/// input and the output, and half the square of their difference leaves a convolution.
/// </remarks>
internal sealed class RealTransform
{
    private readonly Vector2[] before,
        after,
        kernel,
        twiddles;

    private RealTransform(int length, double step, double a, double b, Func<int, double> weight, Complex part)
    {
        Complex Chirp(double x) => Complex.FromPolarCoordinates(1, step * x * x / 2);
        static Vector2 Single(Complex z) => new((float)z.Real, (float)z.Imaginary);
        static Vector2[] Table(int count, Func<int, Complex> value) =>
            [.. Enumerable.Range(0, count).Select(i => Single(value(i)))];

        int size = (int)BitOperations.RoundUpToPowerOf2((uint)((2 * length) - 1));
        before = Table(length, n => weight(n) / Chirp(n + a));
        after = Table(length, k => part / Chirp(k + b) / size);
        twiddles = Table(size / 2, i => Complex.FromPolarCoordinates(1, -Math.Tau * i / size));
        Vector2Wide[] chirp =
        [
            .. Table(size, i => Chirp((i < length ? i : i - size) + b - a))
                .Select(z => new Vector2Wide(new(z.X), new(z.Y))),
        ];
        Forward(chirp);
        kernel = Array.ConvertAll(chirp, z => z[0]);
    }

    /// <summary>Hartley's transform, which is its own inverse but for a factor of the length.</summary>
    public static RealTransform Hartley(int length) => new(length, Math.Tau / length, 0, 0, _ => 1, new(1, 1));

    /// <summary>The DCT-II.</summary>
    public static RealTransform Cosine(int length) => new(length, Math.PI / length, 0.5, 0, _ => 1, 1);

    /// <summary>The inverse of <see cref="Cosine"/>, but for a factor of the length.</summary>
    public static RealTransform InverseCosine(int length) =>
        new(length, Math.PI / length, 0, 0.5, k => k == 0 ? 1 : 2, 1);

    /// <summary>Transforms every row, or every column, in place.</summary>
    public void Apply(Raster raster, bool isAcross, int threads)
    {
        var (lines, stride, next) = isAcross ? (raster.Height, 1, raster.Width) : (raster.Width, raster.Width, 1);
        float[] values = raster.Values;
        Workers.For(PacketCount(lines), threads, () => new Vector2Wide[kernel.Length], (packet, line) =>
        {
            WideInt starts = Vector.Min(WideInt.Indices + new WideInt(packet * Lanes), new(lines - 1)) * next;
            for (int n = 0; n < before.Length; n++)
            {
                Wide x = Gather(values, starts + new WideInt(n * stride));
                line[n] = new(x * before[n].X, x * before[n].Y);
            }

            line.AsSpan(before.Length).Clear();
            Convolve(line);
            for (int k = 0; k < after.Length; k++)
            {
                Solver.TexelGrid.Scatter(Times(line[k], after[k]).X, starts + new WideInt(k * stride), raster);
            }
        });
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector2Wide Times(in Vector2Wide z, Vector2 w) =>
        new((z.X * w.X) - (z.Y * w.Y), (z.X * w.Y) + (z.Y * w.X));

    private void Convolve(Span<Vector2Wide> line)
    {
        Forward(line);
        for (int i = 0; i < line.Length; i++)
        {
            line[i] = Times(line[i], kernel[i]);
        }

        Backward(line);
    }

    // Leaves the spectrum in bit-reversed order, which is the order that Backward takes.
    private void Forward(Span<Vector2Wide> line)
    {
        for (int half = line.Length / 2, stride = 1; half > 0; half /= 2, stride *= 2)
        {
            for (int start = 0; start < line.Length; start += 2 * half)
            {
                for (int i = 0; i < half; i++)
                {
                    var (p, q) = (line[start + i], line[start + half + i]);
                    line[start + i] = new(p.X + q.X, p.Y + q.Y);
                    line[start + half + i] = Times(new(p.X - q.X, p.Y - q.Y), twiddles[i * stride]);
                }
            }
        }
    }

    private void Backward(Span<Vector2Wide> line)
    {
        for (int half = 1, stride = line.Length / 2; half < line.Length; half *= 2, stride /= 2)
        {
            for (int start = 0; start < line.Length; start += 2 * half)
            {
                for (int i = 0; i < half; i++)
                {
                    Vector2Wide p = line[start + i],
                        q = Times(line[start + half + i], twiddles[i * stride] * new Vector2(1, -1));
                    line[start + i] = new(p.X + q.X, p.Y + q.Y);
                    line[start + half + i] = new(p.X - q.X, p.Y - q.Y);
                }
            }
        }
    }
}
