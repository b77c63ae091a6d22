namespace Lustra.Capture;

/// <summary>
/// One photograph's lightness along spokes across the ball's outline. Whatever the material and the light, the edge
/// lies in one place and is equally sharp, unless the camera or the ball moved.
/// </summary>
internal sealed class Rim
{
    // How far the spokes run to either side of the outline, as a share of the radius.
    private const float Margin = 0.3f;

    private const int MaxRadius = 130,
        Spokes = 64,
        Strands = 5;

    // In pixels from an edge: past the lens's own softness, and past most of a blur.
    private const float Near = 1,
        Far = 4;

    private static readonly Vector2[] Outward = [.. Enumerable.Range(0, Spokes).Select(spoke => Along(spoke))];

    // By spoke and pixel: the square root of the luminance, with the brightest near 1; NaN beyond the frame.
    private readonly float[][] lightness;

    public Rim(Photograph photo, Circle ball)
    {
        var (image, outer) = BallImage.Cut(photo, ball with { Radius = ball.Radius * (1 + Margin) }, MaxRadius);
        (Radius, Reach) = (outer.Radius / (1 + Margin), (int)(outer.Radius * Margin / (1 + Margin)));
        foreach (ref Vector4 pixel in image.Pixels)
        {
            pixel = pixel.W == BallImage.Missing ? new(float.NaN) : pixel;
        }

        // A spoke is the mean of a few strands, against noise.
        lightness = [.. Enumerable.Range(0, Spokes).Select(_ => new float[(2 * Reach) + 1])];
        for (int strand = 0; strand < Spokes * Strands; strand++)
        {
            Vector2 outward = Along((float)(strand - (Strands / 2)) / Strands);
            float[] spoke = lightness[strand / Strands];
            for (int i = 0; i < spoke.Length; i++)
            {
                spoke[i] += RimFit.Grey(image, outer.Center + (outward * (Radius + i - Reach)));
            }
        }

        float white = lightness.Select(spoke => spoke.Where(float.IsFinite).DefaultIfEmpty().Max()).Max() + Tiny;
        lightness = Array.ConvertAll(lightness, spoke => Array.ConvertAll(spoke, grey => MathF.Sqrt(grey / white)));

        // The second difference, as the tail of a blur may still slope there.
        IEnumerable<float> noise = lightness.Select(spoke => MathF.Abs(spoke[^1] - (2 * spoke[^2]) + spoke[^3]));
        LeastStep = MathF.Max(7 * noise.Where(float.IsFinite).Median(), 0.04f);
    }

    /// <summary>A step in lightness under this is noise, as on a dark ball whose rim does not show.</summary>
    public float LeastStep { get; }

    /// <summary>Of the outline, in the spokes' pixels, which may be larger than the camera's.</summary>
    public float Radius { get; }

    /// <summary>How many of those pixels a spoke runs to either side.</summary>
    public int Reach { get; }

    /// <summary>How much of a silhouette there is all round a circle.</summary>
    /// <param name="circle">How its centre, and in z its radius, differ from the outline's.</param>
    public float Edge(Vector3 circle)
    {
        float sum = 0;
        for (int spoke = 0; spoke < Spokes; spoke++)
        {
            sum += Silhouette(spoke, circle);
        }

        return sum;
    }

    /// <summary>The same, as a third of the circle has it. A lamp lights half, and a reflection covers less.</summary>
    public float Support(Vector3 circle) =>
        Enumerable
            .Range(0, Spokes)
            .Select(spoke => Enumerable.Range(-1, 3).Max(by => Silhouette(spoke, circle + (by * Vector3.UnitZ))))
            .Order()
            .ElementAt(Spokes * 2 / 3);

    /// <summary>
    /// The share of the ball's contrast with the background that has spread past a circle, along the third of it where
    /// that contrast is greatest; null if it is lost in the noise there.
    /// </summary>
    public float? Spill(Vector3 circle)
    {
        var strongest = Enumerable
            .Range(0, Spokes)
            .Select(spoke => Across(spoke, circle))
            .Select(cut => (Contrast: cut.Inside - cut.Beyond, Spilt: cut.Outside - cut.Beyond))
            .OrderByDescending(cut => MathF.Abs(cut.Contrast))
            .Take(Spokes / 3)
            .ToList();
        return MathF.Abs(strongest[^1].Contrast) > LeastStep
            ? strongest.Select(cut => cut.Spilt / cut.Contrast).Median()
            : null;
    }

    private static Vector2 Along(float spoke) => new(float.CosPi(2 * spoke / Spokes), float.SinPi(2 * spoke / Spokes));

    // A step with level ground outside it. Shading and highlights go on sloping, and so count for nothing.
    private float Silhouette(int spoke, Vector3 circle)
    {
        var (inside, outside, beyond) = Across(spoke, circle);
        return MathF.Max(MathF.Abs(inside - outside) - MathF.Abs(outside - beyond), 0);
    }

    private (float Inside, float Outside, float Beyond) Across(int spoke, Vector3 circle)
    {
        Vector2 outward = Outward[spoke];
        float aside = (circle.X * outward.Y) - (circle.Y * outward.X),
            at = Vector2.Dot(circle.AsVector2(), outward) + circle.Z - (aside * aside / (2 * Radius));
        var (inside, outside, beyond) = (At(spoke, at - Near), At(spoke, at + Near), At(spoke, at + Far));
        return float.IsFinite(inside + outside + beyond) ? (inside, outside, beyond) : default;
    }

    private float At(int spoke, float offset) =>
        Filter.Linear(lightness[spoke], Math.Clamp((offset + Reach) / (2 * Reach), 0, 1), float.Lerp);
}
