namespace Lustra.Capture.Flat.Solver;

/// <summary>Says where the sample is metal: 0 or 1, but for one pixel on each side of a border.</summary>
internal static class MetalMask
{
    public static Raster Of(PixelClasses classes, TexelPrior[] priors, TexelGrid grid, int threads)
    {
        float[] kinds = Array.ConvertAll(priors, prior => prior.Mean[Texel.Metallic][0]);
        if (kinds.All(kind => kind == kinds[0]))
        {
            return Raster.Of(grid.Width, grid.Height, _ => kinds[0]);
        }

        var nearest = new Raster(grid.Width, grid.Height);
        grid.ForEach(threads, default, () => 0, (pixels, _) =>
            TexelGrid.Scatter(classes.Nearest(pixels, kinds), pixels, nearest)
        );

        // A vote of the neighbours removes specks, and spares a line three pixels wide.
        return Sharpened(nearest.Blurred(Math.Clamp(grid.Width / 256f, 0.6f, 1.2f)));
    }

    /// <summary>The mask of the pixels that are more metal than not.</summary>
    public static Raster Sharpened(Raster shares) =>
        shares
            .Map(share => share > 0.5f ? 1 : 0)
            .Blurred(0.4f)
            .Map(share => share is > 0.02f and < 0.98f ? share : MathF.Round(share));
}
