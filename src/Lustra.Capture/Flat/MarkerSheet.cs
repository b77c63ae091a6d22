using System.Text;
using Lustra.Capture.Flat.Markers;
using static System.FormattableString;

namespace Lustra.Capture.Flat;

/// <summary>A printable sheet of fiducial markers around the sample, which give a hand-held camera's pose.</summary>
public static class MarkerSheet
{
    /// <summary>The sheet as SVG, in millimetres, for A4 or Letter paper. The markers are the same on both.</summary>
    public static string ToSvg(bool isLetter = false)
    {
        var (width, height) = isLetter ? (215.9, 279.4) : (210, 297);
        const float Half = MarkerLayout.UsualWidth / 2;
        return Invariant(
            $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm"
              viewBox="{-width / 2} {-height / 2} {width} {height}" font-family="sans-serif" text-anchor="middle">
            <title>Lustra's sheet of markers</title>
            <rect x="{-width / 2}" y="{-height / 2}" width="{width}" height="{height}" fill="#fff"/>
            <path d="{Cells()}"/>
            <rect x="{-Half}" y="{-Half}" width="{2 * Half}" height="{2 * Half}" fill="none" stroke="#999"
              stroke-width="0.2" stroke-dasharray="2 2"/>
            <g font-size="4" fill="#555">
            <text y="-98">Top</text>
            <text>Cover this square of {2 * Half} mm with the sample.</text>
            <text y="102">Keep the sheet flat, and the markers in view. Dim the room, and set the flash to on.</text>
            <text y="109">Take nine photographs, with the highlight on another part of the sample in each.</text>
            <text y="116">Then run: lustra capture FOLDER --flat -o maps</text>
            </g>
            </svg>

            """
        );
    }

    // One path for all black cells, so that no hairline shows between them.
    private static string Cells()
    {
        const float Cell = MarkerLayout.Side / MarkerLayout.Cells;
        var path = new StringBuilder();
        for (int marker = 0; marker < MarkerLayout.Count; marker++)
        {
            Vector2 corner = MarkerLayout.Corner(marker, 0);
            for (int i = 0; i < MarkerLayout.Cells * MarkerLayout.Cells; i++)
            {
                var (row, column) = Math.DivRem(i, MarkerLayout.Cells);
                if (!MarkerLayout.IsWhite(marker, column, row))
                {
                    path.Append(
                        Invariant($"M{corner.X + (column * Cell)} {(row * Cell) - corner.Y}h{Cell}v{Cell}h{-Cell}z")
                    );
                }
            }

            path.Append('\n');
        }

        return path.ToString();
    }
}
