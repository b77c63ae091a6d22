using Lustra.SphereSets;

namespace Lustra.Reports;

/// <summary>The images that a set stores, side by side; an evenly spaced subset if there are many.</summary>
internal static class SetSheet
{
    private const int Side = 160,
        Gap = 6,
        Columns = 4,
        MaxImages = 16;

    /// <summary>Draws up to 16 of them, each with its angle between light and view.</summary>
    public static Image Draw(SphereSet set)
    {
        ArgumentNullException.ThrowIfNull(set);
        int count = Math.Min(set.Texture.Slices, MaxImages);
        var grid = new PanelGrid(count, count <= 6 ? 3 : Columns, Side + Gap, Side);
        for (int place = 0; place < count; place++)
        {
            int slice = place * (set.Texture.Slices - 1) / Math.Max(count - 1, 1);
            var (image, phi) = set.Picture(slice, Side);
            grid.Place(place, image, FormattableString.Invariant($"PHI {phi:F0}"));
        }

        return grid.Image;
    }
}
