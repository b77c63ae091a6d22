using Lustra.Capture.Flat.Pictures;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// The mean of a square of a flash photograph. Squares grow with their distance from the highlight, so that a small
/// highlight counts as much as the rest.
/// </summary>
/// <param name="Place">On the sample.</param>
/// <param name="Seen">Over the first guess at the flash's level.</param>
/// <param name="Ceiling">The weight of a residual where the model is the brighter: zero if it is clipped.</param>
/// <param name="Pattern">Of the evenly lit sample over its mean, or 1 if that is not known.</param>
internal readonly record struct FlashCell(Vector2 Place, Vector3 Seen, Vector3 Ceiling, Vector3 Pattern)
{
    /// <summary>The middle of the brightest white, and whether nothing far from it is as bright.</summary>
    public static (Vector2 Spot, bool IsAlone) Brightest(Shot flash, Raster[]? pattern)
    {
        Raster white = Raster
            .Of(flash.Width, flash.Height, i =>
                flash[i].Map(MathF.Abs).Min / (pattern is null ? 1 : MathF.Sqrt(MathF.Max(pattern[1].Values[i], 0.3f)))
            )
            .Local(0.01f);
        Vector2 Place(int i) => TexelGrid.PlaceOf(i, flash.Width, flash.Height);
        int[] inner = [.. Enumerable.Range(0, white.Values.Length).Where(i => Place(i).Length() < 0.45f)];
        Raster broad = white.Local(0.02f);
        int top = inner.MaxBy(i => broad.Values[i] * (1 - Place(i).LengthSquared()));
        int[] near =
        [
            .. inner.Where(i =>
                broad.Values[i] >= 0.9f * broad.Values[top] && Vector2.Distance(Place(i), Place(top)) < 0.2f
            ),
        ];
        Vector2 spot = near.Select(Place).Aggregate(Vector2.Add) / near.Length;
        float own = near.Max(i => white.Values[i]),
            rival = inner
                .Where(i => Vector2.Distance(Place(i), spot) > 0.15f)
                .Select(i => white.Values[i])
                .DefaultIfEmpty()
                .Max();
        return (spot, own > 1.12f * rival);
    }

    /// <summary>The leaves of a quadtree.</summary>
    public static FlashCell[] Of(Shot flash, Raster[]? pattern, Rgb level, Vector2 spot)
    {
        List<FlashCell> cells = [];
        void Add(int left, int top, int side)
        {
            int[] pixels =
            [
                .. from y in Enumerable.Range(top, side)
                from x in Enumerable.Range(left, side)
                where x < flash.Width && y < flash.Height && flash[(y * flash.Width) + x].IsFinite
                select (y * flash.Width) + x,
            ];
            if (pixels.Length == 0)
            {
                return;
            }

            Vector3 Mean(Func<int, Vector3> value) => pixels.Select(value).Aggregate(Vector3.Add) / pixels.Length;
            Vector2 place = Mean(i => new(TexelGrid.PlaceOf(i, flash.Width, flash.Height), 0)).AsVector2();
            if (side > 1 && 5f * side / flash.Width > MathF.Max(Vector2.Distance(place, spot), 0.04f))
            {
                for (int i = 0; i < 4; i++)
                {
                    Add(left + (i % 2 * side / 2), top + (i / 2 * side / 2), side / 2);
                }

                return;
            }

            // A camera's curve may compress what is nearly white, so that too is partly a lower bound.
            Vector3 seen = Mean(i => Vector3.Abs(flash[i].ToVector3())),
                shoulder = Vector3.Clamp((new Vector3(1.05f) - seen) * 2, new(0.2f), Vector3.One),
                clipped = Mean(i => flash[i].Map(value => value < 0 ? 1 : 0).ToVector3());
            cells.Add(
                new(
                    place,
                    seen / level.ToVector3(),
                    Vector3.ConditionalSelect(Vector3.GreaterThan(clipped, new(0.5f)), default, shoulder),
                    pattern is null ? Vector3.One : Mean(pattern.At)
                )
            );
        }

        int largest = 1 << int.Log2(Math.Max(flash.Width / 12, 1));
        for (int top = 0; top < flash.Height; top += largest)
        {
            for (int left = 0; left < flash.Width; left += largest)
            {
                Add(left, top, largest);
            }
        }

        return [.. cells];
    }
}
