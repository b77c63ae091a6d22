using System.Globalization;
using Lustra.Analysis;
using Lustra.Training;

namespace Lustra.Reports;

/// <summary>
/// Three rows of probes, the reference, the other material and their error, at six of the score's angles. For an
/// anisotropic material they show three turns of the tangent at each of two angles instead.
/// </summary>
internal static class ComparisonSheet
{
    private const int Ball = 192,
        Pad = 14,
        Caption = 34,
        Cell = Ball + Pad,
        RowHeight = Ball + Caption + Pad,
        Footer = 44;
    private const float TextHeight = 12;

    /// <summary>
    /// Draws the sheet. The balls are linear radiance; <paramref name="errors"/> is the mean squared error at each
    /// angle, and <paramref name="turnErrors"/> at each turn.
    /// </summary>
    public static Image Draw(
        (Brdf Brdf, string Name) reference,
        (Brdf Brdf, string Name) other,
        double[] errors,
        double[]? turnErrors,
        int threads
    )
    {
        (int Angle, float Turn)[] views = turnErrors is null
            ? [.. ProbeScore.Angles.Index().Where(angle => angle.Index % 2 == 0).Select(angle => (angle.Index, 0))]
            : [(1, 0), (1, 45), (1, 90), (5, 0), (5, 45), (5, 90)];
        int columns = views.Length;
        var sheet = new Image((columns * Cell) + Pad, (3 * RowHeight) + Footer, hasAlpha: false);
        void Label(string text, float x, float y, float maxWidth) =>
            CaptionText.Draw(sheet, text, new(x, y), TextHeight, maxWidth, PanelGrid.Ink);

        Array.Fill(sheet.Data, PanelGrid.Paper.ToVector4(1));
        string[] captions =
        [
            $"Reference: {Wording.Excerpt(reference.Name, 80)}",
            $"Other: {Wording.Excerpt(other.Name, 80)}",
            $"Error, from black (none) to yellow ({Wording.Number(ScoreCurve.FullError)} of white). "
                + "Probe score: "
                + Decibels(errors.Average())
                + (turnErrors is null ? "" : $". Turned score: {Decibels(turnErrors.Average())}"),
        ];
        for (int row = 0; row < 3; row++)
        {
            Label(captions[row], sheet.Width / 2f, (row * RowHeight) + Pad + (Caption / 2f), sheet.Width - (2 * Pad));
        }

        for (int column = 0; column < columns; column++)
        {
            var (index, turn) = views[column];
            int angle = ProbeScore.Angles[index],
                left = Pad + (column * Cell);
            Image Lit(Brdf brdf) =>
                Probe.Render(Grain.Turn(brdf, turn), 2 * Ball, Directions.FromDegrees(angle, 0), threads);

            var (first, second) = (Lit(reference.Brdf), Lit(other.Brdf));
            foreach (var (row, ball) in new[] { first, second, ErrorMap(first, second) }.Index())
            {
                sheet.Draw(ball.Halved(), left, (row * RowHeight) + Pad + Caption);
            }

            string detail = turnErrors is null ? $": {Decibels(errors[index])}" : $", turned {turn}";
            Label($"PHI {angle}{detail}", left + (Ball / 2f), sheet.Height - (Footer / 2f), Ball);
        }

        return sheet;
    }

    private static string Decibels(double error) =>
        ScoreCurve.Decibels(error).ToString("F1", CultureInfo.InvariantCulture) + " dB";

    public static Image ErrorMap(Image first, Image second)
    {
        var map = new Image(first.Width, first.Height, hasAlpha: true);
        for (int start = 0; start < map.Data.Length; start += Lanes)
        {
            Wide place = Sqrt(ImageScore.SquaredErrors(first, second, start)) / ScoreCurve.FullError;
            for (int lane = 0; lane < Lanes; lane++)
            {
                map.Data[start + lane] = ColorRamp.At(place[lane]).ToVector4(1) * first.Data[start + lane].W;
            }
        }

        return map;
    }
}
