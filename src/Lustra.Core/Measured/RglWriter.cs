using System.Text;

namespace Lustra.Measured;

/// <summary>
/// Writes any material in the format of Dupuy and Jakob (2018), with the fields, types and shapes that Mitsuba 3 and
/// pbrt-v4 check for. A reader gives <c>f cos = colour(warp(h)) ndf(h) / (4 sigma)</c>. Here the ndf is the
/// highlight's outline, so that the colours are smooth; the first warp places their nodes; and the second
/// makes the samples follow <c>f cos</c>.
/// </summary>
internal sealed class RglWriter
{
    // The last view lies just short of the horizon, where f is zero by definition.
    private const float SteepestView = 89.8f * Directions.Degree;

    // A floor under the luminance, as a share of its slice's mean. Readers divide by each row's total.
    private const float LeastLuminance = 1e-4f;

    private const int SigmaWidth = 256;

    private readonly Brdf source;
    private readonly float[] phis,
        thetas;
    private readonly int side;
    private readonly RglOutline outline;
    private readonly RglNodes[] nodesByTheta;

    public RglWriter(Brdf source, int threads)
    {
        this.source = source;
        bool isRetro = source.IsIsotropic && ((int[])[30, 60]).Any(theta => PeaksTowardLight(source, theta));
        float RetroStep(float theta) => MathF.Pow(MathF.Sqrt(theta) + (MathF.Sqrt(90) * RglNodes.RetroStep), 2) - theta;

        // pbrt takes an anisotropic file only if it covers every azimuth.
        (phis, thetas, side) =
            isRetro ? ([0], Views(RetroStep, last: 0.3f), 96)
            : source.IsIsotropic ? ([0], Views(_ => 2, last: 0.3f), 64)
            : (Even(-Pi, Pi, 25), Views(_ => 6, last: 1), 48);
        outline = new(source, threads);
        nodesByTheta = isRetro
            ? RglNodes.AboutRetroPeak(outline, side, thetas, threads)
            : [.. Enumerable.Repeat(RglNodes.AboutHighlight(outline, side), thetas.Length)];
    }

    public TensorWriter Tabulate(string description, bool isSpectral, int threads, ProgressScope progress)
    {
        Rgb[] channels = isSpectral ? SpectralBasis.Shares : [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
        int slices = phis.Length * thetas.Length,
            sigmaHeight = Math.Max(phis.Length, 2);
        float[] sigma = outline.ProjectedAreas(SigmaWidth, sigmaHeight, threads),
            colors = new float[slices * channels.Length * side * side],
            luminance = new float[slices * side * side];
        var areas = new ScalarGrid(sigma, SigmaWidth, sigmaHeight);
        for (int phi = 0; phi < phis.Length; phi++)
        {
            progress.Report((double)phi / phis.Length);
            Workers.For(thetas.Length, threads, () => new Rgb[side * side], (theta, nodes) =>
            {
                int slice = (phi * thetas.Length) + theta;
                Measure(phis[phi], theta, areas, nodes, luminance.AsSpan(slice * nodes.Length, nodes.Length));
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
        file.Add("sigma", sigma, sigmaHeight, SigmaWidth);
        float[] densities = [.. phis.SelectMany(_ => nodesByTheta).SelectMany(nodes => nodes.Density)];
        int densitySide = nodesByTheta[0].DensitySide;
        file.Add("vndf", densities, phis.Length, thetas.Length, densitySide, densitySide);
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

    // Detects even a mild retroreflection peak. The usual nodes lie ten degrees apart there, and would flatten it.
    private static bool PeaksTowardLight(Brdf source, float theta)
    {
        float At(float outward, float around) =>
            source.Evaluate(Directions.FromDegrees(theta + outward, around), Directions.FromDegrees(theta, 0)).Max;

        return (At(-5, 0) + At(5, 0)) / 2 < 0.93f * At(0, 0) && At(0, 8) < 0.93f * At(0, 0);
    }

    // The views' zenith angles in radians, from steps in degrees. They crowd toward the horizon, where shadowing
    // changes fast.
    private static float[] Views(Func<float, float> step, float last)
    {
        List<float> views = [];
        for (float theta = 0; theta < 90 - last; theta += MathF.Min(step(theta), 0.3f * (90 - theta)))
        {
            views.Add(theta * Directions.Degree);
        }

        return [.. views, Pi / 2];
    }

    private void Measure(float phi, int thetaIndex, ScalarGrid areas, Span<Rgb> colors, Span<float> luminance)
    {
        Wide theta = new(MathF.Min(thetas[thetaIndex], SteepestView));
        var view = Vector3Wide.FromAngles(theta, new(phi));
        Wide area = areas.At(RglBrdf.ToSquare(theta, new(phi))),
            sum = default;
        foreach (var (packet, (point, density, ndf)) in nodesByTheta[thetaIndex].Packets.Index())
        {
            Vector3Wide half = RglBrdf.FromSquare(point);
            RgbWide value = RglOutline.Shade(source, half, view);
            Transpose.Store(value * (4 * area / ndf), colors[(packet * Lanes)..]);

            // The sampling pdf is the product of the two warps' densities, divided by this Jacobian.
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
