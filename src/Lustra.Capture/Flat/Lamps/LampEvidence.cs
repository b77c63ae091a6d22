using System.Runtime.InteropServices;
using Lustra.Capture.Flat.Methods;
using MathNet.Numerics.LinearAlgebra;

namespace Lustra.Capture.Flat.Lamps;

/// <summary>
/// What photographs under a moving lamp say of their lights, with no directions assumed. A photograph's shading is its
/// ratio to the mean of all, in which exposure and albedo cancel. All that is kept is the inner products of the
/// shadings' gradients, so trying an order of the lights takes no pass over the pixels.
/// </summary>
internal sealed class LampEvidence
{
    // The longer side at which photographs are compared, whatever the size of the maps.
    private const int Side = 256;

    // Finer levels than this weigh less, as noise and sparkle rule them.
    private const float BestSide = 32;

    private const int LeastSide = 12;

    // Noise that is added to every shading, as a share of their power, so that faint misfits decide nothing.
    private const double Slack = 0.04;

    // Relief whose shading has under this share of the power of the albedo's detail may be a remnant of that.
    private const double LeastPower = 0.01;

    // The products of the derivatives to the right and upward.
    private readonly Matrix<double> xx,
        xy,
        yy;

    private readonly double albedoPower;

    /// <param name="photos">Linear, grey, and divided by their exposures.</param>
    /// <param name="threads">How many threads to use.</param>
    public LampEvidence(Raster[] photos, int threads)
    {
        int count = photos.Length;
        Levels = Array.ConvertAll(photos, photo => photo.Mean() + Tiny);
        Raster[] scaled = [.. photos.Zip(Levels, (photo, level) => photo.Map(value => value / level))];
        Raster mean = MeanOf(scaled);
        Raster[] shadings = Array.ConvertAll(scaled, photo => photo.Zip(mean, (y, m) => (y - m) / (y + m + 0.1f)));
        Raster common = MeanOf(shadings),
            albedo = mean.Map(m => MathF.Log(m + 0.05f) / 2);

        // Gloss, a wrong tone curve and a shaken camera leave these traces of the albedo, which are not relief.
        Raster[] level =
        [
            albedo,
            mean.Map(m => m / 2),
            albedo.Derivative(isAcross: true),
            albedo.Derivative(isAcross: false),
            .. shadings.Select(shading => shading.Zip(common, (own, all) => own - all)),
        ];
        var sums = Matrix<double>.Build.Dense(2 * count, 2 * count);
        do
        {
            albedoPower += AddLevel(level, count, sums, threads);
            level = Array.ConvertAll(level, raster => raster.Shrunk(2));
        } while (Math.Min(level[0].Width, level[0].Height) >= LeastSide);

        (xx, xy, yy) = (
            sums.SubMatrix(0, count, 0, count),
            sums.SubMatrix(0, count, count, count),
            sums.SubMatrix(count, count, count, count)
        );
        Products = (xx + yy + (Matrix<double>.Build.DenseIdentity(count) * (Slack * (xx + yy).Trace() / count)))
            .ToRowArrays();
    }

    /// <summary>The Gram matrix of the photographs' shadings.</summary>
    public double[][] Products { get; }

    /// <summary>The mean of each photograph.</summary>
    public float[] Levels { get; }

    public int Count => Products.Length;

    /// <summary>A lamp's place in the plane in which matte shading is about linear.</summary>
    public static Vector2 PlaceOf(Vector3 light) => light.AsVector2() / (MathF.Max(light.Z, 0) + 0.5f);

    /// <summary>A grey copy, in which a mirror ball is black.</summary>
    public static Raster Thumbnail(Photograph photo, Circle? ball)
    {
        int width = Math.Max(Side * photo.Width / Math.Max(photo.Width, photo.Height), 1);
        Image small = FlatFolder.Overview(photo, width);
        Circle? hidden = ball?.Scaled((float)small.Width / photo.Width);
        return Raster.Of(small.Width, small.Height, i =>
            hidden?.NormalAt(i % small.Width, i / small.Width).Z > 0 ? 0 : Vector3.Sum(small.Data[i].AsVector3()) / 3
        );
    }

    /// <summary>The log variance of the photographs' log brightness, beyond what the lamps' heights explain.</summary>
    public static double Unevenness(Vector3[] lights, float[] levels)
    {
        // Matte samples are as bright as the cosine, and glossy ones as a higher power of it.
        double Variance(double power)
        {
            double[] rest =
            [
                .. lights.Zip(levels, (light, level) => Math.Log(level / Math.Pow(Math.Max(light.Z, 0) + 0.2, power))),
            ];
            double mean = rest.Average();
            return rest.Average(one => (one - mean) * (one - mean));
        }

        return Math.Log(((double[])[0.8, 1.3, 2, 3]).Min(Variance) + 0.02);
    }

    /// <summary>The slopes that least squares gives with these lights, one for each photograph.</summary>
    public Slopes SlopesUnder(Vector3[] lights)
    {
        // The last columns take up what depends on the lamp's height alone, as a level surface's gloss does.
        var design = Matrix<double>.Build.DenseOfRowArrays(
            lights.Select(light => new double[] { PlaceOf(light).X, PlaceOf(light).Y, 1, light.Z })
        );
        var ridge = Matrix<double>.Build.DenseOfDiagonalArray([1e-3, 1e-3, 1e-6, Count < 6 ? 1e3 : 1e-2]);
        Matrix<double> inverse = (design.TransposeThisAndMultiply(design) + ridge).Inverse(),
            weights = inverse.SubMatrix(0, 2, 0, 4).TransposeAndMultiply(design);
        Matrix<double> Of(Matrix<double> products) => (weights * products).TransposeAndMultiply(weights);

        Matrix<double> across = Of(xx),
            mixed = Of(xy),
            up = Of(yy),
            fitted = inverse * design.TransposeThisAndMultiply((xx * design) + (yy * design));

        // The power of the shading that the slopes explain along their two principal axes, as in an F test.
        Matrix<double> spread = inverse.SubMatrix(0, 2, 0, 2).Inverse();
        var (minor, major) = Eigenvalues(spread * (across + up));
        double noise = (xx.Trace() + yy.Trace() - fitted.Trace()) / Math.Max(Count - 4, 1),
            floor = LeastPower * Count * albedoPower,
            total = across.Trace() + up.Trace() + 1e-30;
        bool isSeen =
            (minor > 1.5 * noise && minor > floor)
            || (minor > 15 * noise && minor > floor / 10)
            || (major > 4 * noise && major > 12 * floor);

        // With slopes p and q, the curl is q_x - p_y as written, q_x + p_y with y down, and so on.
        double[] curls =
        [
            (across[1, 1] + up[0, 0] - (2 * mixed[1, 0])) / total,
            (across[1, 1] + up[0, 0] + (2 * mixed[1, 0])) / total,
            (across[0, 0] + up[1, 1] - (2 * mixed[0, 1])) / total,
            (across[0, 0] + up[1, 1] + (2 * mixed[0, 1])) / total,
        ];

        // Lamps along one arc give only one slope, and so no curl.
        var (narrow, wide) = Eigenvalues(spread);
        return new(isSeen, IsGrooved: minor < 0.05 * major, narrow > 0.04 * wide ? curls : [0.5, 0.5, 0.5, 0.5]);
    }

    private static (double Least, double Most) Eigenvalues(Matrix<double> twoByTwo)
    {
        double mean = twoByTwo.Trace() / 2,
            apart = Math.Sqrt(Math.Max((mean * mean) - twoByTwo.Determinant(), 0));
        return (mean - apart, mean + apart);
    }

    private static Raster MeanOf(Raster[] rasters)
    {
        var mean = new Raster(rasters[0].Width, rasters[0].Height);
        Array.ForEach(rasters, raster => AddScaled(mean.Values, raster.Values, 1f / rasters.Length));
        return mean;
    }

    // Adds one level of the pyramid, whose last rasters are the shadings. Returns the power of the albedo's detail.
    private static double AddLevel(Raster[] level, int count, Matrix<double> sums, int threads)
    {
        float[][] gradients = Array.ConvertAll(level, GradientOf),
            shadings = gradients[^count..];
        int half = gradients[0].Length / 2;

        // A few sharp edges must not outvote the rest.
        float[] weights = new float[half];
        foreach (float[] gradient in gradients.AsSpan(^count..))
        {
            AddPower(weights, gradient, 1f / count);
        }

        float usual = (4 * weights.Average()) + 1e-12f;
        AddPower(weights, gradients[0], 0.25f);
        weights = Array.ConvertAll(weights, power => MathF.Sqrt(usual / (power + usual)));
        foreach (float[] gradient in gradients)
        {
            for (int i = 0; i < half; i++)
            {
                (gradient[i], gradient[half + i]) = (gradient[i] * weights[i], gradient[half + i] * weights[i]);
            }
        }

        // Gram-Schmidt, with a ridge so that a trace much fainter than the shading takes nothing away.
        float albedoPower = Inner(gradients[0], gradients[0]),
            ridge = shadings.Average(shading => Inner(shading, shading)) + 1e-12f;
        for (int trace = 0; trace < gradients.Length - count; trace++)
        {
            float power = Inner(gradients[trace], gradients[trace]) + ridge;
            foreach (float[] later in gradients.AsSpan(trace + 1))
            {
                AddScaled(later, gradients[trace], -Inner(later, gradients[trace]) / power);
            }
        }

        double weight = Math.Min(BestSide / Math.Max(level[0].Width, level[0].Height), 1) / half;
        Span<float> Part(int i) => shadings[i % count].AsSpan(i / count * half, half);
        Workers.For(2 * count, threads, i =>
        {
            for (int j = 0; j <= i; j++)
            {
                sums[j, i] = sums[i, j] += weight * Inner(Part(i), Part(j));
            }
        });
        return weight * albedoPower;
    }

    // The derivatives to the right and then upward at the pixels' corners, each padded to whole vectors.
    private static float[] GradientOf(Raster raster)
    {
        int columns = raster.Width - 1,
            half = ((columns * (raster.Height - 1) / Lanes) + 1) * Lanes;
        float[] gradient = new float[2 * half];
        for (int y = 0, i = 0; y < raster.Height - 1; y++)
        {
            for (int x = 0; x < columns; x++, i++)
            {
                float rising = raster[x + 1, y] - raster[x, y + 1],
                    falling = raster[x + 1, y + 1] - raster[x, y];
                (gradient[i], gradient[half + i]) = (rising + falling, rising - falling);
            }
        }

        return gradient;
    }

    private static void AddPower(float[] powers, float[] gradient, float weight)
    {
        for (int i = 0; i < powers.Length; i++)
        {
            powers[i] += weight * new Vector2(gradient[i], gradient[powers.Length + i]).LengthSquared();
        }
    }

    private static void AddScaled(float[] sum, float[] term, float factor)
    {
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] += factor * term[i];
        }
    }

    private static float Inner(Span<float> a, Span<float> b) =>
        Vector.Sum(Dot(MemoryMarshal.Cast<float, Wide>(a), MemoryMarshal.Cast<float, Wide>(b)));
}
