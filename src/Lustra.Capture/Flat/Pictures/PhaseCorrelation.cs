using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Lustra.Capture.Flat.Pictures;

/// <summary>The Fourier spectrum of a square patch, for finding its shift by phase correlation.</summary>
internal sealed class PhaseCorrelation
{
    /// <summary>The height, in standard deviations, above which a correlation peak is significant.</summary>
    public const float Sure = 7;

    private readonly int side;
    private readonly Complex32[] spectrum;

    /// <param name="side">A power of two.</param>
    /// <param name="value">The picture at a point, from the square's centre.</param>
    public PhaseCorrelation(int side, Func<Vector2, float> value)
    {
        (this.side, spectrum) = (side, new Complex32[side * side]);
        double[] window = Window.Tukey(side, 0.5);
        for (int i = 0; i < spectrum.Length; i++)
        {
            var (y, x) = Math.DivRem(i, side);
            spectrum[i] = value(new Vector2(x, y) + new Vector2((1 - side) / 2f)) * (float)(window[x] * window[y]);
        }

        Transform(spectrum, side);
    }

    /// <summary>The largest power-of-two side that fits in a raster, up to a limit.</summary>
    public static int SideFor(Raster raster, int most) =>
        1 << int.Log2(Math.Min(Math.Min(raster.Width, raster.Height), most));

    /// <summary>High-pass filters and normalises local contrast, which removes most effects of lighting.</summary>
    public static Raster Detail(Raster lightness)
    {
        Raster detail = lightness.Zip(lightness.Blurred(4), (value, mean) => value - mean);
        return detail.Zip(detail.Map(value => value * value).Blurred(6), (value, power) =>
            value / MathF.Sqrt(power + 1e-5f)
        );
    }

    /// <summary>The shift from this patch to the other, and the peak's height in standard deviations.</summary>
    /// <param name="other">Of the same size.</param>
    /// <param name="reach">How far to look, in pixels.</param>
    public (Vector2 Shift, float Height) Find(PhaseCorrelation other, float reach = float.MaxValue)
    {
        var product = new Complex32[spectrum.Length];
        for (int i = 0; i < product.Length; i++)
        {
            // A Gaussian low-pass removes noise and JPEG blocks, and makes the peak Gaussian for the subpixel fit.
            Complex32 cross = spectrum[i] * other.spectrum[i].Conjugate();
            float frequency = Wrapped(i).LengthSquared() / (side * side);
            product[i] = cross * (MathF.Exp(-12 * frequency) / (MathF.Sqrt(cross.MagnitudeSquared) + 1e-9f));
        }

        Transform(product, side);
        float[] surface = Array.ConvertAll(product, value => value.Real);
        int peak = Enumerable.Range(0, surface.Length).Where(i => Wrapped(i).Length() <= reach).MaxBy(i => surface[i]);
        float Offset(int stride)
        {
            int at = peak / stride % side;
            float Log(int step) =>
                MathF.Log(
                    MathF.Max(surface[peak + ((((at + step + side) % side) - at) * stride)], 0.01f * surface[peak])
                );

            return (Log(1) - Log(-1)) / MathF.Max(2 * ((2 * Log(0)) - Log(1) - Log(-1)), 1e-6f);
        }

        float height = surface[peak] / MathF.Sqrt(surface.Average(value => value * value));
        return height > 0 ? (Wrapped(peak) + new Vector2(Offset(1), Offset(side)), height) : default;
    }

    private static void Transform(Complex32[] square, int side)
    {
        var line = new Complex32[side];
        foreach (var (along, across) in ((int, int)[])[(1, side), (side, 1)])
        {
            for (int j = 0; j < side; j++)
            {
                for (int i = 0; i < side; i++)
                {
                    line[i] = square[(j * across) + (i * along)];
                }

                Fourier.Forward(line, FourierOptions.NoScaling);
                for (int i = 0; i < side; i++)
                {
                    square[(j * across) + (i * along)] = line[i];
                }
            }
        }
    }

    private Vector2 Wrapped(int index) =>
        new Vector2(((index % side) + (side / 2)) % side, ((index / side) + (side / 2)) % side) - new Vector2(side / 2);
}
