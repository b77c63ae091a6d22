using Lustra.Training;

namespace Lustra.Capture;

/// <summary>The ball under one light.</summary>
/// <param name="Name">Its file, or the first of a bracket.</param>
/// <param name="Ball">Its pixels.</param>
/// <param name="Light">The direction to the lamp.</param>
/// <param name="Intensity">What the pixels are divided by to give <c>pi f cos</c>.</param>
internal sealed record Observation(string Name, BallImage Ball, Vector3 Light, Rgb Intensity)
{
    /// <summary>The fraction of the ball's radius within which pixels are scored.</summary>
    public const float ScoredRadius = 0.95f;

    // Closer to the terminator than this cosine, stray light outweighs the lamp.
    private const float MinCosine = 0.03f;

    public float Phi => MathF.Acos(Math.Clamp(Light.Z, -1, 1)) / Directions.Degree;

    public float Gamma => MathF.Atan2(Light.Y, Light.X) / Directions.Degree;

    public Rgb Gain => Intensity.Map(channel => 1 / channel);

    /// <summary>
    /// Importance-samples about <paramref name="count"/> lit pixels, favouring the small but important highlight.
    /// </summary>
    public BallPacket[] SamplePixels(int count, int seed, bool withShadow = false)
    {
        Vector3 half = Vector3.Normalize(Light + (1.0001f * Vector3.UnitZ));
        float Importance(BallPixel pixel) => 1 + (0.3f / (Vector3.Distance(pixel.Normal, half) + 0.01f));

        float leastCosine = withShadow ? -0.25f : MinCosine;
        BallPixel[] lit = [.. Ball.SafePixels.Where(pixel => Vector3.Dot(pixel.Normal, Light) > leastCosine)];
        var random = new Random(seed);
        float rate = count / (lit.Sum(Importance) + Tiny),
            area = Pi * Ball.Outline.Radius * Ball.Outline.Radius;
        List<(BallPixel, float)> picked = [];
        foreach (BallPixel pixel in lit)
        {
            if (MathF.Min(rate * Importance(pixel), 1) is var chance && random.NextSingle() < chance)
            {
                picked.Add((pixel, 1 / (chance * area)));
            }
        }

        return BallPacket.From(picked);
    }

    public TrainingPacket ToSample(BallPacket packet)
    {
        Frame frame = Probe.FrameAt(packet.Normal);
        RgbWide pixel = packet.Value * new RgbWide(Gain);
        return new(frame.ToLocal(new(Light)), frame.ToLocal(new(Vector3.UnitZ)), pixel, packet.Weight)
        {
            IsClipped = packet.IsClipped,
        };
    }

    /// <summary>
    /// The summed squared error of a material's prediction under the probe score's tone curve, and the number of pixels
    /// in the sum.
    /// </summary>
    public (double Sum, int Count) Error(Brdf brdf)
    {
        (BallPixel, float)[] pixels =
        [
            .. Ball.Pixels(ScoredRadius).Where(pixel => !pixel.IsClipped).Select(pixel => (pixel, 1f)),
        ];
        double sum = 0;
        foreach (BallPacket packet in BallPacket.From(pixels))
        {
            RgbWide residual = Residual(brdf, packet);
            sum += Vector.Sum((residual * residual).Mean * packet.Weight);
        }

        return (sum, pixels.Length);
    }

    /// <summary>Prediction less photograph, under the tone curve. A clipped pixel only sets a lower bound.</summary>
    public RgbWide Residual(Brdf brdf, in BallPacket packet)
    {
        RgbWide residual =
            ScoreCurve.Apply(Probe.Shade(brdf, Probe.FrameAt(packet.Normal), Light))
            - ScoreCurve.Apply(packet.Value * new RgbWide(Gain));
        return residual.OnlyBelow(packet.IsClipped);
    }
}
