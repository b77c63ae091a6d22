namespace Lustra.Capture;

/// <summary>
/// Finds the ball in a mask or a backdrop: RANSAC (Fischler and Bolles 1981) over Sobel edges. Two edge points with
/// their normals give a circle, which is scored by the share of its outline that has an inlier.
/// </summary>
internal sealed class BallFinder
{
    private const int SearchSide = 320,
        Trials = 8000,
        Spokes = 120,
        MaxEdges = 5000;
    private const float MinRadius = 7,
        MinInlierShare = 0.4f,
        MinAlignment = 0.95f;

    private readonly int width,
        height;

    // Edge normals: the unit gradient at pixels that survive non-maximum suppression, and zero elsewhere.
    private readonly Vector2[] normals;
    private readonly int[] strongest;

    private BallFinder(Image image)
    {
        (width, height) = (image.Width, image.Height);
        float[] greys = Array.ConvertAll(image.Data, pixel => pixel.X + pixel.Y + pixel.Z);
        float white = greys.Order().ElementAt((int)(0.998 * greys.Length)) + Tiny;
        greys = Array.ConvertAll(greys, grey => MathF.Cbrt(MathF.Min(grey / white, 1) + 1e-3f));

        var gradients = new Vector2[greys.Length];
        bool IsInner(int i) => i % width > 1 && i % width < width - 2 && i / width > 1 && i / width < height - 2;
        int[] inner = [.. Enumerable.Range(0, greys.Length).Where(IsInner)];
        foreach (int i in inner)
        {
            float Sobel(int along, int across) =>
                (2 * (greys[i + along] - greys[i - along]))
                + greys[i + along + across]
                - greys[i - along + across]
                + greys[i + along - across]
                - greys[i - along - across];
            gradients[i] = new Vector2(Sobel(1, width), Sobel(width, 1)) / 8;
        }

        float least = MathF.Max(2.5f * gradients.Select(gradient => gradient.Length()).Median(), 0.004f);
        normals = new Vector2[greys.Length];
        foreach (int i in inner.Where(i => gradients[i].Length() > least))
        {
            Vector2 unit = Vector2.Normalize(gradients[i]);
            int step = (int)MathF.Round(unit.X) + (width * (int)MathF.Round(unit.Y));
            float rival = MathF.Max(gradients[i + step].Length(), gradients[i - step].Length());
            normals[i] = gradients[i].Length() >= rival ? unit : default;
        }

        strongest =
        [
            .. inner.Where(i => normals[i] != default).OrderByDescending(i => gradients[i].Length()).Take(MaxEdges),
        ];
    }

    /// <summary>The ball's outline in full-resolution pixels, or null if no circle has enough inliers.</summary>
    public static Circle? Find(Backdrop backdrop)
    {
        Image image = backdrop.Image;
        float scale = MathF.Max((float)Math.Max(image.Width, image.Height) / SearchSide, 1);
        Image small = image.ShrinkToFit(SearchSide);
        return new BallFinder(small).Ransac() is { } rough
            ? RimFit.Refine(image, rough.Scaled(scale), reach: 3 * scale).Scaled(backdrop.Step)
            : null;
    }

    private Circle? Ransac()
    {
        var random = new Random(0);
        (Circle? Circle, float Score) best = (null, 0);
        for (int trial = 0; trial < Trials && strongest.Length > 1; trial++)
        {
            // The edges are sorted strongest first, so squaring the random number favours strong ones.
            int Pick() => strongest[(int)(Math.Pow(random.NextDouble(), 2) * strongest.Length)];
            if (
                FromTwoEdges(Pick(), Pick()) is { } circle
                && InlierShare(circle) is >= MinInlierShare and var inliers
                && inliers * MathF.Sqrt(circle.Radius) > best.Score
            )
            {
                // Highlights are round too, so the larger circle is favoured.
                best = (circle, inliers * MathF.Sqrt(circle.Radius));
            }
        }

        return best.Circle;
    }

    // Two points of a circle differ by its radius times the difference of their normals.
    private Circle? FromTwoEdges(int first, int second)
    {
        Vector2 a = new((first % width) + 0.5f, (first / width) + 0.5f),
            b = new((second % width) + 0.5f, (second / width) + 0.5f),
            turn = normals[first] - normals[second];
        float radius = Vector2.Dot(b - a, turn) / (turn.LengthSquared() + Tiny);
        return turn.Length() > 1 && MathF.Abs(radius) >= MinRadius
            ? new((a + b + ((normals[first] + normals[second]) * radius)) / 2, MathF.Abs(radius))
            : null;
    }

    private float InlierShare(Circle circle)
    {
        int found = 0;
        for (int spoke = 0; spoke < Spokes; spoke++)
        {
            var (sin, cos) = float.SinCosPi(2f * spoke / Spokes);
            for (int offset = -1; offset <= 1; offset++)
            {
                Vector2 at = circle.Center + (new Vector2(cos, sin) * (circle.Radius + offset));
                if (
                    at.X >= 0
                    && at.Y >= 0
                    && at.X < width
                    && at.Y < height
                    && MathF.Abs(Vector2.Dot(normals[(int)at.X + (width * (int)at.Y)], new(cos, sin))) > MinAlignment
                )
                {
                    found++;
                    break;
                }
            }
        }

        return (float)found / Spokes;
    }
}
