namespace Lustra.Capture;

/// <summary>
/// Tests whether the ball is of one material, without a model. An isotropic, reciprocal BRDF is unchanged when the
/// normal is reflected in the plane of the light and the view, or in the plane that swaps those two.
/// </summary>
internal static class Evenness
{
    // Cells across the ball.
    private const int Side = 32;

    private const float MinCosine = 0.35f;

    // The reciprocity test (the second) is looser, since it is sensitive to errors in the lights and measurements are
    // not quite reciprocal. It catches what the first misses, such as a two-tone ball under coplanar lights.
    private static readonly SymmetryTest[] Mirrors =
    [
        new(light => Vector3.Cross(light, Vector3.UnitZ), Tolerance: 1.25f, Floor: 0.05f, MaxShare: 0.05f),
        new(light => light - Vector3.UnitZ, Tolerance: 1.4f, Floor: 0.15f, MaxShare: 0.2f),
    ];

    public static bool IsUneven(Observation[] observations)
    {
        (Vector3 Light, Rgb?[] Cells)[] views =
        [
            .. observations.Where(seen => MathF.Abs(seen.Light.Z) < 0.9999f).Select(seen => (seen.Light, Cells(seen))),
        ];
        return Mirrors.Any(mirror =>
            views
                .SelectMany(view => Differences(view.Cells, view.Light, mirror))
                .DefaultIfEmpty()
                .Average(isOdd => isOdd ? 1f : 0) > mirror.MaxShare
        );
    }

    private static Vector2 PlaceOf(Vector3 normal) => (normal.AsVector2() + Vector2.One) * (Side / 2f);

    // The mean of the BRDF in each cell; null where it is clipped, or lit or seen too obliquely.
    private static Rgb?[] Cells(Observation seen)
    {
        var cells = new Rgb?[Side * Side];
        int CellOf(BallPixel pixel) => PlaceOf(pixel.Normal) is var at ? ((int)at.Y * Side) + (int)at.X : 0;
        bool IsReliable(BallPixel pixel) =>
            !pixel.IsClipped && MathF.Min(pixel.Normal.Z, Vector3.Dot(pixel.Normal, seen.Light)) > MinCosine;

        foreach (var cell in seen.Ball.SafePixels.GroupBy(CellOf).Where(cell => cell.All(IsReliable)))
        {
            cells[cell.Key] =
                cell.Aggregate(default(Rgb), (sum, pixel) => sum + pixel.Value)
                / cell.Sum(pixel => Vector3.Dot(pixel.Normal, seen.Light));
        }

        return cells;
    }

    // Whether each cell differs from all four cells around its reflection; using four tolerates a slightly wrong light
    // direction. The floor keeps noise in dark channels from counting.
    private static IEnumerable<bool> Differences(Rgb?[] cells, Vector3 light, SymmetryTest mirror)
    {
        Vector3 axis = Vector3.Normalize(mirror.Normal(light));
        float level = cells.OfType<Rgb>().DefaultIfEmpty().Average(cell => cell.Max);
        for (int i = 0; i < cells.Length; i++)
        {
            Vector2 xy = (new Vector2((i % Side) + 0.5f, (i / Side) + 0.5f) * (2f / Side)) - Vector2.One;
            Vector3 image = Vector3.Reflect(new(xy, MathF.Sqrt(MathF.Max(1 - xy.LengthSquared(), 0))), axis);
            Vector2 place = PlaceOf(image) - new Vector2(0.5f);
            int first = ((int)place.Y * Side) + (int)place.X;
            Rgb[] around =
            [
                .. ((int[])[0, 1, Side, Side + 1]).Select(step => cells.ElementAtOrDefault(first + step)).OfType<Rgb>(),
            ];
            if (cells[i] is { } own && image.Z > 0 && around.Length == 4)
            {
                float floor = mirror.Floor * (own.Max + level);
                bool Exceeds(float one, float other) => one + floor > mirror.Tolerance * (other + floor);

                yield return Enumerable
                    .Range(0, 3)
                    .Any(c =>
                        around.All(other => Exceeds(own[c], other[c])) || around.All(other => Exceeds(other[c], own[c]))
                    );
            }
        }
    }

    private sealed record SymmetryTest(Func<Vector3, Vector3> Normal, float Tolerance, float Floor, float MaxShare);
}
