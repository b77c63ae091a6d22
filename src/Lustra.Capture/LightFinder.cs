namespace Lustra.Capture;

/// <summary>Reads a light from the ball itself: from its highlight, or from its shading.</summary>
internal static class LightFinder
{
    // A highlight is trusted over the shading when it is this many times as bright.
    private const float MinProminence = 2;

    /// <summary>The light that a mirror ball's brightest spot reflects.</summary>
    public static Vector3 FromHighlight(BallImage ball) => Highlight(ball, shading: default).Light;

    /// <summary>
    /// The lights of one ball; and how bright each makes its matte part, if it is matte enough to tell.
    /// </summary>
    public static (Vector3[] Lights, float[]? Strengths) Estimate(BallImage[] balls, int threads)
    {
        var matte = Workers.Map(balls.Length, threads, i => Shading(balls[i]));
        var spots = Workers.Map(balls.Length, threads, i => Highlight(balls[i], matte[i].Vector));
        int[] frontal =
        [
            .. Enumerable
                .Range(0, balls.Length)
                .OrderByDescending(i => matte[i].Vector.Z / (matte[i].Vector.Length() + Tiny))
                .Take((balls.Length + 1) / 2),
        ];
        bool isGlossy = frontal.Select(i => spots[i].Prominence).Median() > MinProminence;
        float[] strengths = Array.ConvertAll(matte, shading => shading.Vector.Length());
        bool isMatte = frontal.Select(i => matte[i].Misfit).Median() < 0.1f && strengths.All(one => one > Tiny);
        Vector3 Light(int i) => isGlossy || strengths[i] < Tiny ? spots[i].Light : Vector3.Normalize(matte[i].Vector);

        return ([.. Enumerable.Range(0, balls.Length).Select(Light)], isMatte ? strengths : null);
    }

    // Fits pixel = vector . normal by iteratively reweighted least squares (IRLS) with Cauchy weights. The vector is
    // the light times the albedo, and the misfit is the median residual relative to it.
    private static (Vector3 Vector, float Misfit) Shading(BallImage ball)
    {
        const int Wanted = 3000;
        int stride = (int)(3 * ball.Outline.Radius * ball.Outline.Radius / Wanted) | 1;
        BallPixel[] pixels =
        [
            .. ball.Pixels(0.97f * ball.SafeRadius).Where((pixel, i) => i % stride == 0 && !pixel.IsClipped),
        ];
        float bright = pixels.Select(pixel => pixel.Value.Luminance).DefaultIfEmpty().Average();
        Vector3 vector = default;
        for (int round = 0; round < 8; round++)
        {
            var system = new SkylineSystem(3);
            foreach (var (_, normal, value, _) in pixels)
            {
                float expected = Vector3.Dot(vector, normal),
                    residual = (value.Luminance - expected) / ((0.05f * vector.Length()) + Tiny);
                bool isLit = round == 0 ? value.Luminance > 0.3f * bright : expected > 0.1f * vector.Length();
                system.AddRow(
                    [normal.X, normal.Y, normal.Z],
                    value.Luminance,
                    !isLit ? 0
                        : round == 0 ? 1 / (value.Luminance + Tiny)
                        : 1 / (1 + (residual * residual))
                );
            }

            vector = new(system.SolveWithRidge(1e-6));
        }

        return (
            vector,
            pixels
                .Where(pixel => Vector3.Dot(vector, pixel.Normal) > 0)
                .Select(pixel => MathF.Abs(pixel.Value.Luminance - Vector3.Dot(vector, pixel.Normal)))
                .Median() / ((0.6f * vector.Length()) + Tiny)
        );
    }

    // The light from the centroid of the highlight: a flood fill from the brightest pixel, after the diffuse shading is
    // subtracted.
    private static (Vector3 Light, float Prominence) Highlight(BallImage ball, Vector3 shading)
    {
        int width = ball.Image.Width;
        float[] excess = new float[ball.Image.Data.Length];
        BallPixel[] pixels = [.. ball.SafePixels];
        foreach (var (index, normal, value, isClipped) in pixels)
        {
            float diffuse = isClipped ? 0 : MathF.Max(Vector3.Dot(shading, normal), 0);
            excess[index] = MathF.Max(value.Luminance - diffuse, 0);
        }

        int[] Around(int i) => [i - 1, i + 1, i - width, i + width];

        // A hot pixel has no bright neighbours.
        int peak = pixels
            .Select(pixel => pixel.Index)
            .DefaultIfEmpty(width + 1)
            .MaxBy(i => excess[i] + excess[i - 1] + excess[i + 1] + excess[i - width] + excess[i + width]);
        float top = Around(peak).Append(peak).Max(i => excess[i]),
            floor = 0.4f * top;
        Vector3 half = Vector3.UnitZ * Tiny;
        for (Stack<int> open = new([peak, .. Around(peak)]); open.TryPop(out int i);)
        {
            if (excess[i] > floor)
            {
                // Toward the rim a pixel covers more of the ball.
                Vector3 normal = ball.Outline.NormalAt(i % width, i / width);
                (half, excess[i]) = (half + (normal * ((excess[i] - floor) / top / normal.Z)), 0);
                Array.ForEach(Around(i), open.Push);
            }
        }

        return (-Vector3.Reflect(Vector3.UnitZ, Vector3.Normalize(half)), 1 + (top / (shading.Length() + Tiny)));
    }
}
