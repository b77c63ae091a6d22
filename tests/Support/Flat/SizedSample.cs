using Lustra.Capture.Flat;
using Lustra.Capture.Flat.Solver;
using Lustra.Imaging;

namespace Lustra.Tests.Support.Flat;

/// <summary>A captured folder of deep ridges that run across it, in colours that change both ways.</summary>
internal static class SizedSample
{
    /// <summary>Its height over its width.</summary>
    public const float Shape = 0.75f;

    /// <summary>In widths of the sample.</summary>
    public const float Depth = 0.03f;

    /// <summary>In widths, from the middle of its depth, at a number of copies from its lower edge.</summary>
    public static double HeightAt(double copies) => Depth / 2 * double.SinPi(6 * copies);

    /// <summary>Gives the folder. The width is in metres.</summary>
    public static string Save(string folder, float? width, bool tiles = true)
    {
        const int Columns = 128,
            Rows = 96;
        TexelGrid grid = Reliefs.Grid(Columns, Rows, (_, y) => HeightAt((y / Shape) + 0.5));
        grid.Rasters[0] = Raster.Of(Columns, Rows, i => 0.6f + (0.3f * float.SinPi(2f * (i % Columns) / Columns)));
        grid.Rasters[2] = Raster.Of(Columns, Rows, i => 0.6f + (0.3f * float.SinPi(2f * (i / Columns) / Rows)));
        new FlatMaps(grid) { Meters = width * new Vector2(1, Shape), Tiles = tiles }.Save(folder);
        return folder;
    }

    /// <summary>
    /// The mean distance between the outline of a frame of the unit sphere and that of one that wears the sample, with
    /// copies of this width in radii that start at its lower pole. The frame hides what rises beyond it.
    /// </summary>
    public static double OutlineError(Image frame, double width)
    {
        int wrong = frame.Data.Index().Count(pixel =>
        {
            Vector2 place = 2 * Reliefs.PlaceOf(pixel.Index, frame.Width, frame.Height);
            double fromPole = Math.Atan2(Math.Abs(place.X), -place.Y);
            return place.Length() < 1 + (width * HeightAt(fromPole / (Shape * width))) != pixel.Item.W > 0.5f;
        });
        return wrong * Math.Pow(2.0 / frame.Width, 2) / Math.Tau;
    }
}
