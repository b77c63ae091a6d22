using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// The features that pixels are clustered by. The weights bring each to the scale of a colour's square root.
/// </summary>
internal static class PixelFeatures
{
    /// <summary>Hue and saturation count most, as a highlight may still be in the brightness.</summary>
    public static Raster[] OfColor(TexelGrid grid)
    {
        Raster[] colors = Array.ConvertAll(grid.Rasters[..3], raster => raster.Blurred(0.7f));
        Raster grey = Grey(colors);
        return [.. colors.Select(raster => raster.Zip(grey, (value, mean) => value - (0.7f * mean)))];
    }

    /// <summary>
    /// A first fit, rendered under a flash at two angles from its normal. The unknowns themselves would be poor
    /// features: where the highlight was clipped or missed, a bright, smooth metal and a dark, rough one fit equally
    /// well.
    /// </summary>
    public static Raster[] OfFit(TexelGrid grid, int threads)
    {
        Raster[] looks = [.. Enumerable.Range(0, 6).Select(_ => new Raster(grid.Width, grid.Height))];
        Vector3Wide[] flashes = [new(Directions.FromDegrees(12, 0)), new(Directions.FromDegrees(25, 0))];
        Vector3Wide level = new(Vector3.UnitZ);
        grid.ForEach(
            threads,
            default,
            () => 0,
            (pixels, _) =>
            {
                Texel texel = grid.Read(pixels);
                for (int i = 0; i < flashes.Length; i++)
                {
                    var response = Response.To(flashes[i], flashes[i], level, texel[Texel.Roughness], Wide.One);
                    RgbWide look = TexelProblem.Compand(response.Shade(texel.Color, texel[Texel.Metallic]));
                    TexelGrid.Scatter(look.R, pixels, looks[3 * i]);
                    TexelGrid.Scatter(look.G, pixels, looks[(3 * i) + 1]);
                    TexelGrid.Scatter(look.B, pixels, looks[(3 * i) + 2]);
                }
            }
        );
        return
        [
            .. looks.Select(look => look.Blurred(1)),
            .. grid.Rasters[Texel.SlopeX..].Select(slope => slope.Blurred(0.7f).Map(value => 0.2f * value)),
        ];
    }

    /// <summary>
    /// The colour, and the look of the neighbourhood at three scales, in an evenly lit picture of a material that
    /// repeats. Points that agree in these are the same point of the pattern, and so share a normal.
    /// </summary>
    public static Raster[] OfPattern(Raster[] roots)
    {
        List<Raster> features = [.. roots.Select(raster => raster.Blurred(0.6f))];
        Raster grey = Grey(roots);
        foreach (float sigma in (float[])[1, 2.5f, 6])
        {
            Raster blurred = grey.Blurred(sigma);
            float weight = 1.5f * sigma;
            features.Add(blurred.Map(value => 0.7f * value));
            features.Add(blurred.Derivative(isAcross: true).Map(value => weight * value));
            features.Add(blurred.Derivative(isAcross: false).Map(value => weight * value));
        }

        return [.. features];
    }

    private static Raster Grey(Raster[] colors) =>
        Raster.Of(colors[0].Width, colors[0].Height, i =>
            (colors[0].Values[i] + colors[1].Values[i] + colors[2].Values[i]) / 3
        );
}
