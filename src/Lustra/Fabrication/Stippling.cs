namespace Lustra.Fabrication;

/// <summary>
/// Chooses the places that the facets light. Each facet throws a spot as large as the lamp, and the spots are moved
/// down the gradient of the squared difference between their sum and the picture. That spreads them evenly, and draws
/// them in from the picture's edges, which the lamp would otherwise soften.
/// </summary>
internal static class Stippling
{
    private const int Steps = 160;

    public static Vector2[] Places(Painting painting, int count, int seed, ProgressScope progress)
    {
        Vector2[] places = Stratified(painting.Light, count, seed);

        // Spots smaller than their spacing would not overlap, and so get no gradient from each other. Both they and the
        // picture are therefore blurred.
        float spacing = MathF.Sqrt(1 / painting.Light.Values.Sum(share => share * share) / count),
            blur = MathF.Max(0.5f * spacing, 0.7f),
            lamp = painting.LampRadius / 2,
            extra = MathF.Max(blur, 0.7f * lamp);
        (float, Raster) underLamp = (float.Hypot(lamp, extra), painting.Light.Blurred(extra)),
            bare = (blur, painting.Light.Blurred(blur));
        for (int step = 0; step < Steps; step++)
        {
            progress.Report((double)step / Steps);

            // Every third step omits the lamp's blur, to break up clumps that the blur would hide.
            var (width, wanted) = step % 3 == 2 ? bare : underLamp;
            Raster lit = Painting.Splat(places).Blurred(width),
                error = lit.Zip(wanted, (have, want) => have - want).Blurred(width);
            for (int i = 0; i < places.Length; i++)
            {
                Vector2 at = places[i],
                    gradient =
                        new(
                            error.Sample(at + Vector2.UnitX) - error.Sample(at - Vector2.UnitX),
                            error.Sample(at + Vector2.UnitY) - error.Sample(at - Vector2.UnitY)
                        ),
                    move = gradient * (-width * width / MathF.Max(lit.Sample(at), Tiny));
                move *= width / MathF.Max(move.Length(), width);
                places[i] = Vector2.Clamp(at + move, Vector2.Zero, new(Painting.Side));
            }
        }

        return places;
    }

    private static Vector2[] Stratified(Raster light, int count, int seed)
    {
        var histogram = new Histogram2D(light.Values, light.Width, light.Height);
        var places = new Vector2[count];
        for (int first = 0; first < count; first += Lanes)
        {
            Vector2Wide drawn = histogram.Sample(Sobol.Points(first, seed), out _);
            for (int lane = 0; lane < Math.Min(Lanes, count - first); lane++)
            {
                places[first + lane] = drawn[lane] * Painting.Side;
            }
        }

        return places;
    }
}
