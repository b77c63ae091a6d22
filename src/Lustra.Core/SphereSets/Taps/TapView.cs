using Lustra.SphereSets.Lobes;
using Lustra.SphereSets.Lobes.Fitting;

namespace Lustra.SphereSets.Taps;

/// <summary>
/// The target of a fit of taps at one view. A streak may lie anywhere, so the test lights are importance-sampled about
/// the material's own samples, and weighted by the inverse of their density. Each view has different lights, so that
/// taps cannot overfit them.
/// </summary>
internal sealed class TapView
{
    private const int Samples = 4096,
        Centers = 256;

    // The fraction of the lights that is uniform over the sphere, to catch what a look-up leaks outside the lobe.
    private const float EvenShare = 0.25f;

    // How many lights there are of each size, from the second of TestLights; each a multiple of the widest vector.
    private static readonly int[] Counts = [192, 128, 96, 64, 48, 16];

    private readonly Vector3Wide[] directions = new Vector3Wide[Samples / Lanes];

    public TapView(Brdf source, int ring, int azimuth)
    {
        View = ViewRings.View(ring, azimuth);
        var weights = new RgbWide[directions.Length];
        RgbWide total = default;
        for (int i = 0; i < directions.Length; i++)
        {
            BrdfSampleWide sample = source.Sample(new(View), Sobol.Points(i * Lanes, seed: 0), default);
            Mask isValid = (sample.Light.Z > 0) & IsFinite(sample.Weight.Mean);
            directions[i] = Vector3Wide.Select(isValid, sample.Light, new(View * new Vector3(-1, -1, 1)));
            total += weights[i] = sample.Weight.NonNegative().Where(isValid) * (1f / Samples);
        }

        Lights =
        [
            .. Counts.SelectMany((count, i) => LayOut(size: i + 1, count, seed: (ring * ViewRings.Azimuths) + azimuth)),
        ];
        float span =
            ViewAxis.Place(ViewRings.View(ring + 0.5f, 0).Z) - ViewAxis.Place(ViewRings.View(ring - 0.5f, 0).Z);
        Target = new(
            ViewAxis.Place(View.Z),
            ring == 0 ? span : span / ViewRings.Azimuths,
            Array.ConvertAll(Lights, light => Respond(light, weights)),
            total.Sum(),
            Lights
        );
    }

    /// <summary>How many vectors of lights a view has.</summary>
    public static int Packets => Counts.Sum() / Lanes;

    public Vector3 View { get; }

    public LightPacket[] Lights { get; }

    public ViewTarget Target { get; }

    public Vector3 ChannelWeights => Target.ChannelWeights.ToVector3();

    /// <summary>The facet that one of the material's samples comes from, as a tap holds it.</summary>
    public Vector2 Facet(int index) =>
        Vector3.Normalize(View + Sample(index)) is var half ? half.AsVector2() / (1 + half.Z) : default;

    // Any prefix of the samples is well stratified, since they come from a Sobol sequence.
    private Vector3 Sample(int index) => directions[index / Lanes][index % Lanes];

    private LightPacket[] LayOut(int size, int count, int seed)
    {
        float radius = TestLights.Radius(size),
            scatter = MathF.Min(0.25f + (2 * radius), 2),
            evenShare = radius > 0.5f ? 1 : EvenShare;
        var packets = new LightPacket[count / Lanes];
        for (int i = 0; i < packets.Length; i++)
        {
            Vector3Wide center = directions[i];
            Vector2Wide random = Sobol.Points(i * Lanes, seed: (seed * TestLights.Sizes) + size);
            Mask isEven = Counting((i * Lanes) + 0.5f) > (1 - evenShare) * count;

            // This inverts the distribution of TestLights.Profile, whose squared chord is twice the versine.
            Wide versine = 0.5f * scatter * scatter * (1 - Pow(1 - random.X, 0.2f));
            Vector3Wide direction = Vector3Wide.Select(
                isEven,
                Directions.FromVersine(2 * random.X, random.Y),
                Frame.About(center).ToWorld(Directions.FromVersine(versine, random.Y))
            );
            Wide kernelSum = default;
            for (int other = 0; other < Centers; other++)
            {
                kernelSum += TestLights.Profile((2 - (2 * direction.Dot(new(Sample(other))))) / (scatter * scatter));
            }

            Wide density = Lerp(
                kernelSum / (Centers * TestLights.SolidAngle(new(scatter))),
                new(1 / (4 * Pi)),
                new(evenShare)
            );
            packets[i] = new()
            {
                Direction = direction,
                Size = new(size),
                Radius = new(radius),
                Area = 1 / (count * density),
                IsSmallest = size == 1 ? Mask.AllBitsSet : Mask.Zero,
            };
        }

        return packets;
    }

    // The pixel under each light of unit flux.
    private RgbWide Respond(LightPacket lights, RgbWide[] weights)
    {
        RgbWide responses = default;
        float scale = 2 / (lights.Radius[0] * lights.Radius[0]);
        for (int lane = 0; lane < Lanes; lane++)
        {
            Vector3Wide scaledCenter = new(lights.Direction[lane] * -scale);
            RgbWide sum = default;
            for (int i = 0; i < directions.Length; i++)
            {
                sum += weights[i] * TestLights.Profile(directions[i].Dot(scaledCenter) + scale);
            }

            responses[lane] = sum.Sum();
        }

        return responses / TestLights.SolidAngle(lights.Radius);
    }
}
