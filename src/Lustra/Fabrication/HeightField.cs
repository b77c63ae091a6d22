namespace Lustra.Fabrication;

/// <summary>A tile's heights on a grid of pixels, in facet widths, with the top row first.</summary>
internal static class HeightField
{
    public static Raster Of(FacetTile tile, int pixelsPerFacet)
    {
        int side = tile.Side * pixelsPerFacet;
        return Raster.Of(side, side, i =>
        {
            var (column, x) = Math.DivRem(i % side, pixelsPerFacet);
            var (row, y) = Math.DivRem(side - 1 - (i / side), pixelsPerFacet);
            return tile.Height(column, row, (new Vector2(x + 0.5f, y + 0.5f) / pixelsPerFacet) - new Vector2(0.5f));
        });
    }

    /// <summary>
    /// The surface that a ball-nosed cutter leaves without cutting below the heights: their morphological closing.
    /// </summary>
    public static Raster Milled(Raster heights, float radius, int pixelsPerFacet, int threads)
    {
        Raster centers = Dilated(heights, radius, pixelsPerFacet, threads);
        return Dilated(centers.Map(height => -height), radius, pixelsPerFacet, threads).Map(height => -height);
    }

    // The height of the centre of a ball that rests on the repeating surface.
    private static Raster Dilated(Raster heights, float radius, int pixelsPerFacet, int threads)
    {
        int side = heights.Width,
            reach = (int)(radius * pixelsPerFacet);
        Raster padded = Raster.Of(side + (2 * reach) + Lanes, side + (2 * reach), i =>
        {
            var (y, x) = Math.DivRem(i, side + (2 * reach) + Lanes);
            return heights[(x + (reach * (side - 1))) % side, (y + (reach * (side - 1))) % side];
        });
        (int Offset, float Height)[] ball =
        [
            .. from y in Enumerable.Range(0, (2 * reach) + 1)
            from x in Enumerable.Range(0, (2 * reach) + 1)
            let squared = (radius * radius) - (new Vector2(x - reach, y - reach) / pixelsPerFacet).LengthSquared()
            where squared >= 0
            select ((y * padded.Width) + x, MathF.Sqrt(squared)),
        ];
        var result = new Raster(side, side);
        Workers.For(side, threads, y =>
        {
            for (int x = 0; x < side; x += Lanes)
            {
                Wide highest = new(float.MinValue);
                foreach (var (offset, height) in ball)
                {
                    highest = Max(highest, new Wide(padded.Values, (y * padded.Width) + x + offset) + height);
                }

                for (int lane = 0; lane < Math.Min(Lanes, side - x); lane++)
                {
                    result[x + lane, y] = highest[lane];
                }
            }
        });
        return result;
    }
}
