using Lustra.Capture.Flat.Solver;
using Lustra.Imaging;

namespace Lustra.Tests.Support.Flat;

/// <summary>Grey samples whose heights are a formula of the place, in widths of the sample and with y up.</summary>
internal static class Reliefs
{
    public static Vector2 PlaceOf(int pixel, int width, int height) =>
        new Vector2((pixel % width) + 0.5f - (width / 2f), (height / 2f) - (pixel / width) - 0.5f) / width;

    public static TexelGrid Grid(int width, int height, Func<double, double, double> heightAt)
    {
        const double Step = 1e-6;
        Raster Even(float value) => Raster.Of(width, height, _ => value);
        Raster Tilt(double dx, double dy) => Raster.Of(width, height, i =>
            {
                Vector2 p = PlaceOf(i, width, height);
                return (float)((heightAt(p.X - dx, p.Y - dy) - heightAt(p.X + dx, p.Y + dy)) / (2 * Step));
            });

        return new([Even(0.7f), Even(0.7f), Even(0.7f), Even(0), Even(0.6f), Tilt(Step, 0), Tilt(0, Step)]);
    }
}
