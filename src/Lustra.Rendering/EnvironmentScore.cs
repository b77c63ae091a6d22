using Lustra.Analysis;
using Lustra.Runtime;
using Lustra.SphereSets;

namespace Lustra.Rendering;

/// <summary>How alike two materials look on a ball under an environment.</summary>
public static class EnvironmentScore
{
    internal const int Size = 64,
        DefaultSamples = 1024;

    // The rim is left out of the score, as an engine's tessellated ball differs from the exact sphere there.
    private const float MinCosine = 0.15f;

    /// <summary>
    /// The peak signal-to-noise ratio, in dB, between tone-mapped 64 x 64 images of a ball, less its rim. The reference
    /// is path-traced. So is the other material, unless it is a sphere set, which is shaded as an engine would: see
    /// <see cref="RealTimeProbe"/>.
    /// </summary>
    /// <param name="reference">The material taken as true.</param>
    /// <param name="other">The material to score.</param>
    /// <param name="environment">The only light.</param>
    /// <param name="detail">How many look-ups a sphere set may take.</param>
    /// <param name="threads">How many threads to use; 0 is one a core.</param>
    public static double Measure(
        Brdf reference,
        Brdf other,
        EnvironmentMap environment,
        EnvironmentDetail detail = EnvironmentDetail.High,
        int threads = 0
    )
    {
        ArgumentNullException.ThrowIfNull(reference);
        ArgumentNullException.ThrowIfNull(other);
        ArgumentNullException.ThrowIfNull(environment);
        return Measure(
            Trace(reference, environment, Size, DefaultSamples, threads),
            Draw(other, environment, detail, Size, DefaultSamples, threads)
        );
    }

    /// <summary>Between two pictures of the probe, of any one size.</summary>
    internal static double Measure(Image reference, Image other) =>
        ImageScore.Measure(WithoutRim(reference), WithoutRim(other));

    internal static Image Draw(
        Brdf brdf,
        EnvironmentMap environment,
        EnvironmentDetail detail,
        int size,
        int samples,
        int threads
    ) =>
        brdf is SphereSet set
            ? RealTimeProbe.Render(set, environment, size, detail, threads)
            : Trace(brdf, environment, size, samples, threads);

    internal static Image Trace(Brdf brdf, EnvironmentMap environment, int size, int samples, int threads) =>
        Renderer.Render(
            new(brdf, ""),
            new()
            {
                IsProbe = true,
                IsTransparent = true,
                Width = size,
                Height = size,
                Samples = samples,
                Bounces = 0,
                Environment = environment,
                Threads = threads,
            }
        );

    private static Image WithoutRim(Image probe)
    {
        var inner = new Image(probe.Width, probe.Height, hasAlpha: true);
        for (int i = 0; i < inner.Data.Length; i++)
        {
            bool isInner = Probe.Normals(probe.Width, i % probe.Width, i / probe.Width, out _).Z[0] > MinCosine;
            inner.Data[i] = isInner ? Rgb.From(probe.Data[i]).ToVector4(1) : default;
        }

        return inner;
    }
}
