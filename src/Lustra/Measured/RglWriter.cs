using System.Text;
using Lustra.Reflectance;

namespace Lustra.Measured;

/// <summary>
/// Writes any material in the format of Dupuy and Jakob (2018), with the fields, types and shapes that Mitsuba 3 and
/// pbrt-v4 check for. A reader gives <c>f cos = colour(warp(h)) ndf(h) / (4 sigma)</c>. Here the ndf is the
/// highlight's outline, so that the colours are smooth; the first warp places their nodes, alike for every view; and
/// the second makes the samples follow <c>f cos</c>.
/// </summary>
internal sealed class RglWriter
{
    // The last slice stands for the horizon, where no material has a value.
    private const float SteepestView = 89.5f * Directions.Degree;

    // Of a slice's mean. Readers divide by a row's total, so none may be empty.
    private const float LeastLuminance = 1e-4f;

    private readonly Brdf source;
    private readonly float[] phis,
        thetas;
    private readonly int side;
    private readonly RglOutline outline;

    public RglWriter(Brdf source, int threads)
    {
        this.source = source;

        // pbrt takes an anisotropic file only if it covers every azimuth.
        (phis, thetas, side) = source.IsIsotropic
            ? ([0], Even(0, Pi / 2, 46), 64)
            : (Even(-Pi, Pi, 25), Even(0, Pi / 2, 16), 48);
        outline = new(source, side, threads);
    }

    private int Slices => phis.Length * thetas.Length;

    public TensorWriter Tabulate(string description, bool isSpectral, int threads, ProgressScope progress)
    {
        Rgb[] channels = isSpectral ? SpectralBasis.Shares : [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
        float[] colors = new float[Slices * channels.Length * side * side],
            luminance = new float[Slices * side * side];
        for (int phi = 0; phi < phis.Length; phi++)
        {
            progress.Report((double)phi / phis.Length);
            Workers.For(thetas.Length, threads, () => new Rgb[side * side], (theta, nodes) =>
            {
                int slice = (phi * thetas.Length) + theta;
                Measure(phis[phi], thetas[theta], nodes, luminance.AsSpan(slice * nodes.Length, nodes.Length));
                for (int i = 0; i < channels.Length * nodes.Length; i++)
                {
                    colors[(slice * channels.Length * nodes.Length) + i] = Vector3.Dot(
                        nodes[i % nodes.Length].ToVector3(),
                        channels[i / nodes.Length].ToVector3()
                    );
                }
            });
        }

        var file = new TensorWriter();
        file.Add("description", Encoding.UTF8.GetBytes(description));
        file.Add("phi_i", phis, phis.Length);
        file.Add("theta_i", thetas, thetas.Length);
        file.Add("ndf", outline.Ndf, outline.Height, RglOutline.Width);
        file.Add("sigma", [0.25f, 0.25f, 0.25f, 0.25f], 2, 2);
        float[] densities = [.. Enumerable.Repeat(outline.Density, Slices).SelectMany(slice => slice)];
        file.Add("vndf", densities, phis.Length, thetas.Length, side, side);
        file.Add("luminance", luminance, phis.Length, thetas.Length, side, side);
        file.Add(isSpectral ? "spectra" : "rgb", colors, phis.Length, thetas.Length, channels.Length, side, side);

        // Mitsuba takes any file with wavelengths as spectral.
        if (isSpectral)
        {
            file.Add("wavelengths", SpectralBasis.Wavelengths, channels.Length);
        }

        file.Add("jacobian", [(byte)1]);
        return file;
    }

    private static float[] Even(float first, float last, int count) =>
        [.. Enumerable.Range(0, count).Select(i => float.Lerp(first, last, i / (count - 1f)))];

    private void Measure(float phi, float theta, Span<Rgb> colors, Span<float> luminance)
    {
        var view = Vector3Wide.FromAngles(new(MathF.Min(theta, SteepestView)), new(phi));
        Wide sum = default;
        for (int packet = 0; packet < outline.Nodes.Length; packet++)
        {
            var (point, density, ndf) = outline.Nodes[packet];
            Vector3Wide half = RglBrdf.FromSquare(point);
            RgbWide value = RglOutline.Shade(source, half, view);
            Transpose.Store(value / ndf, colors[(packet * Lanes)..]);

            // The pdf of both warps is their product over the solid angle.
            Wide share = value.Mean * Max(RglBrdf.SolidAngle(point, half, view), 0) / density;
            share.CopyTo(luminance[(packet * Lanes)..]);
            sum += share;
        }

        float mean = Vector.Sum(sum) / luminance.Length;
        foreach (ref float share in luminance)
        {
            share = mean > Tiny ? (share / mean) + LeastLuminance : 1;
        }
    }
}
