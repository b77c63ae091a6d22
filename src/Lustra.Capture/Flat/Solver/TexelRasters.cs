namespace Lustra.Capture.Flat.Solver;

/// <summary>Arithmetic on the rasters of a texel's unknowns.</summary>
internal static class TexelRasters
{
    /// <summary>The raster of one of a texel's unknowns, within that unknown's bounds.</summary>
    public static Raster Bounded(this Raster raster, int unknown)
    {
        var (least, most) = (Texel.Least[unknown], Texel.Most[unknown]);
        return raster.Map(value => Math.Clamp(value, least, most));
    }

    /// <summary>The colour of a pixel in three channels.</summary>
    public static Vector3 At(this Raster[] channels, int pixel) =>
        new(channels[0].Values[pixel], channels[1].Values[pixel], channels[2].Values[pixel]);

    public static Raster Sum(this Raster[] channels) =>
        Raster.Of(channels[0].Width, channels[0].Height, i => Vector3.Sum(channels.At(i)));
}
