namespace Lustra.Capture;

internal readonly record struct BallPixel(int Index, Vector3 Normal, Rgb Value, bool IsClipped);

/// <summary>The square crop of a photograph around the ball, downsampled by an integer factor.</summary>
/// <param name="Image">Alpha is 1 for a good pixel, 0 for a clipped one, and -1 beyond the photograph's frame.</param>
/// <param name="Outline">The ball, in these pixels.</param>
internal sealed record BallImage(Image Image, Circle Outline)
{
    public const float Missing = -1;

    private const float Good = 1,
        Clipped = 0;

    /// <summary>
    /// The share of the radius within which a pixel holds no background, even if the outline is a little off.
    /// </summary>
    public float SafeRadius => MathF.Min(1 - (1 / Outline.Radius), 0.99f);

    public IEnumerable<BallPixel> SafePixels => Pixels(SafeRadius);

    public static BallImage Cut(Photograph photo, Circle ball, int maxRadius)
    {
        int step = (int)MathF.Ceiling(ball.Radius / maxRadius),
            side = (int)(2 * ball.Radius / step) + 3;
        int left = (int)MathF.Floor(ball.Center.X - ball.Radius) - step,
            top = (int)MathF.Floor(ball.Center.Y - ball.Radius) - step;
        int first = Math.Clamp(left, 0, photo.Width),
            end = Math.Clamp(left + (side * step), 0, photo.Width);
        var image = new Image(side, side, hasAlpha: false);
        float[] peaks = new float[side * side];
        var row = new Vector4[end - first];
        (float Value, int Count) highest = default;
        for (int y = Math.Max(top, 0); y < Math.Min(top + (side * step), photo.Height); y++)
        {
            photo.ReadRow(y, first, row);
            for (int x = first, start = (y - top) / step * side; x < end; x++)
            {
                Vector4 pixel = row[x - first] with { W = 1 };
                int index = start + ((x - left) / step);
                float peak = row[x - first].W;
                int atPeak = Math.Max(Vector3.Count(pixel.AsVector3(), peak), 1);
                image.Data[index] += pixel;
                peaks[index] = MathF.Max(peaks[index], peak);
                highest = peak < highest.Value ? highest : (peak, (peak == highest.Value ? highest.Count : 0) + atPeak);
            }
        }

        // A sensor may saturate below its file's white level. Many pixels then share the maximum value, whereas an
        // unclipped highlight has few pixels at its maximum.
        int justBelow = peaks.Count(peak => peak < highest.Value && peak > 0.95f * highest.Value);
        float white = MathF.Min(
            photo.White,
            highest.Value > 0 && highest.Count >= Math.Max(3, justBelow) ? highest.Value : float.PositiveInfinity
        );
        for (int i = 0; i < peaks.Length; i++)
        {
            image.Data[i] = (image.Data[i] / (step * step)) with
            {
                W =
                    image.Data[i].W < step * step ? Missing
                    : peaks[i] >= white ? Clipped
                    : Good,
            };
        }

        return new(image, new Circle(ball.Center - new Vector2(left, top), ball.Radius).Scaled(1f / step));
    }

    /// <summary>
    /// Merges an exposure bracket whose frames are already divided by their exposures, weighting by exposure. Where
    /// every frame is clipped, the shortest exposure gives the lower bound.
    /// </summary>
    public static BallImage Merge(IReadOnlyList<(BallImage Ball, float Exposure)> bracket)
    {
        var merged = new Image(bracket[0].Ball.Image.Width, bracket[0].Ball.Image.Height, hasAlpha: false);
        Image shortest = bracket.MinBy(frame => frame.Exposure).Ball.Image;
        for (int i = 0; i < merged.Data.Length; i++)
        {
            Vector4 sum = default;
            foreach (var (ball, exposure) in bracket)
            {
                sum += ball.Image.Data[i].W == Good ? ball.Image.Data[i] * exposure : default;
            }

            merged.Data[i] = sum.W > 0 ? sum / sum.W : shortest.Data[i];
        }

        return new(merged, bracket[0].Ball.Outline);
    }

    public void Divide(Rgb divisor)
    {
        foreach (ref Vector4 pixel in Image.Data.AsSpan())
        {
            pixel /= divisor.ToVector4(1);
        }
    }

    public IEnumerable<BallPixel> Pixels(float within)
    {
        float leastZ = MathF.Sqrt(1 - (within * within));
        for (int i = 0; i < Image.Data.Length; i++)
        {
            Vector3 normal = Outline.NormalAt(i % Image.Width, i / Image.Width);
            if (normal.Z > leastZ && Image.Data[i].W != Missing)
            {
                yield return new(i, normal, Rgb.From(Image.Data[i]), Image.Data[i].W == Clipped);
            }
        }
    }

    /// <summary>Whether both images match up to a gain where unclipped, and so show the same light.</summary>
    public bool Resembles(BallImage other)
    {
        const float Tolerance = 0.08f;
        var pairs = SafePixels
            .Zip(other.SafePixels)
            .Where(pair => !pair.First.IsClipped && !pair.Second.IsClipped)
            .Select(pair => (Own: pair.First.Value.Luminance, Other: pair.Second.Value.Luminance))
            .ToList();
        float gain = pairs.Sum(pair => pair.Own) / (pairs.Sum(pair => pair.Other) + Tiny);
        return pairs.Sum(pair => MathF.Abs(pair.Own - (gain * pair.Other))) <= Tolerance * pairs.Sum(pair => pair.Own);
    }
}
