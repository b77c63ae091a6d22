using System.Globalization;

namespace Lustra.Reports;

/// <summary>Two probes under an environment, and their error, side by side.</summary>
internal static class EnvironmentSheet
{
    public const int Ball = 256;

    public static Image Draw((Image Probe, string Name) reference, (Image Probe, string Name) other, double score)
    {
        var grid = new PanelGrid(3, columns: 3, Ball, Ball, hasCaptions: true, hasAlpha: false);
        grid.Place(0, reference.Probe, reference.Name);
        grid.Place(1, other.Probe, other.Name);
        grid.Place(
            2,
            ComparisonSheet.ErrorMap(reference.Probe, other.Probe),
            string.Create(CultureInfo.InvariantCulture, $"Error: {score:F1} dB")
        );
        return grid.Image;
    }
}
