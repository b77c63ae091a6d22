namespace Lustra.Capture;

/// <summary>
/// Refines a ball's outline to a fraction of a pixel. It finds the strongest edge p along each of many radial lines,
/// and minimises <c>|p - centre| - radius</c> by iteratively reweighted least squares with Geman-McClure weights.
/// </summary>
internal static class RimFit
{
    private const int Spokes = 720;
    private const float Step = 0.25f;

    public static Circle Refine(Image image, Circle circle, float reach)
    {
        foreach (float window in (float[])[reach, MathF.Max(reach / 2, 2), 2])
        {
            Circle rough = circle;
            var edges = Enumerable
                .Range(0, Spokes)
                .Select(spoke => Edge(image, rough, 2f * spoke / Spokes, window))
                .Where(edge => edge.Sharpness > 0)
                .ToList();
            foreach (float tolerance in (float[])[window, window / 2, window / 3, window / 4, window / 4, window / 4])
            {
                circle = Improve(circle, edges, tolerance);
            }
        }

        return circle;
    }

    private static Circle Improve(Circle circle, List<(Vector2 Point, float Sharpness)> edges, float tolerance)
    {
        var system = new SkylineSystem(3);
        foreach (var (point, sharpness) in edges)
        {
            Vector2 outward = point - circle.Center;
            float residual = outward.Length() - circle.Radius;
            outward = Vector2.Normalize(outward);
            system.AddRow(
                [outward.X, outward.Y, 1],
                residual,
                sharpness * sharpness * MathF.Pow(1 + MathF.Pow(residual / tolerance, 2), -2)
            );
        }

        Vector3 move = new(system.SolveWithRidge(1e-4));
        return new(circle.Center + move.AsVector2(), circle.Radius + move.Z);
    }

    // Sharpness is the height of the edge relative to the brightness beside it. Shading that fades toward the rim has
    // little.
    private static (Vector2 Point, float Sharpness) Edge(Image image, Circle circle, float turn, float window)
    {
        Vector2 outward = new(float.CosPi(turn), float.SinPi(turn));
        float At(float radius) => Grey(image, circle.Center + (outward * radius));
        float Rise(float radius) => MathF.Abs(At(radius + 0.5f) - At(radius - 0.5f));
        float Contrast(float radius) => Rise(radius) / MathF.Sqrt(At(radius + 0.5f) + At(radius - 0.5f) + Tiny);

        float peak = Enumerable
            .Range(0, (int)(2 * window / Step) + 1)
            .Select(i => circle.Radius - window + (i * Step))
            .MaxBy(Contrast);
        float[] near = [.. Enumerable.Range(-5, 11).Select(i => peak + (i * Step))];
        float floor = 0.4f * near.Max(Rise),
            total = near.Sum(radius => MathF.Max(Rise(radius) - floor, 0));
        float found = near.Sum(radius => radius * MathF.Max(Rise(radius) - floor, 0)) / total;
        return total > 0
            ? (
                circle.Center + (outward * found),
                Rise(found) / (MathF.Max(At(found - 2.5f), At(found + 2.5f)) + Rise(found) + Tiny)
            )
            : default;
    }

    /// <summary>The luminance between pixels.</summary>
    public static float Grey(Image image, Vector2 at) => Rgb.From(image.Grid.Sample(at)).Luminance;
}
