namespace Lustra.Measured.Lab;

/// <summary>
/// Tells whether readings hold a cosine. A BRDF stays the same when light and view change places, and a BRDF times a
/// cosine changes by the ratio of the two.
/// </summary>
internal static class CosineReview
{
    private const int LeastPairs = 4;

    // Closer to the horizon, the spot outgrows most samples.
    private const float LeastCosine = 0.15f;

    /// <summary>Null if too few readings have a reciprocal partner, or if they do not agree.</summary>
    public static CosineFactor? FromReciprocity(List<Reading> readings) =>
        FromPairs(readings, degrees: 1) ?? FromPairs(readings, degrees: 6);

    public static CosineFactor Tell(CosineFactor found, ReadHints hints)
    {
        string decision = found switch
        {
            CosineFactor.Included => "the light's cosine is divided out of its values, as only then do",
            CosineFactor.View => "the view's cosine is divided out of its values, as only then do",
            _ => "its values are taken to hold no cosine, as",
        };
        CosineFactor other = found == CosineFactor.Excluded ? CosineFactor.Included : CosineFactor.Excluded;
        hints.Decide(
            Code.CosineGuessed,
            $"{decision} they agree when light and view change places. "
                + $"{LoadOption.CsvCosine.Is(other)} overrides that."
        );
        return found;
    }

    public static LustraException Undecided(InputFile file, string cause) =>
        file.Error(
            Code.Ambiguous,
            $"{cause} whether the values include the light's cosine. "
                + $"Say so with {LoadOption.CsvCosine.Is(CosineFactor.Included)} or "
                + $"{LoadOption.CsvCosine.Is(CosineFactor.Excluded)}. "
                + $"For the view's, use {LoadOption.CsvCosine.Is(CosineFactor.View)}."
        );

    // Readings within a cell of this size count as one.
    private static CosineFactor? FromPairs(List<Reading> readings, float degrees)
    {
        int Step(float radians) => (int)MathF.Round(radians / Directions.Degree / degrees);
        (int Light, int View, int Turn) Cell(Reading reading)
        {
            var (l, v, _) = reading;
            var (light, view) = (Step(MathF.Acos(Math.Min(l.Z, 1))), Step(MathF.Acos(Math.Min(v.Z, 1))));
            float turn = MathF.Atan2(Math.Abs((l.X * v.Y) - (l.Y * v.X)), (l.X * v.X) + (l.Y * v.Y));
            return (light, view, light == 0 || view == 0 ? 0 : Step(turn / 2));
        }

        var cells = readings
            .Where(r => r.Value.Max > 0 && Math.Min(r.Light.Z, r.View.Z) > LeastCosine)
            .GroupBy(Cell)
            .ToDictionary(cell => cell.Key, cell =>
                (
                    Log: cell.Average(r => Math.Log(r.Value.Max)),
                    Ratio: cell.Average(r => Math.Log(r.Light.Z / r.View.Z))
                )
            );

        // The power of cos(light) / cos(view) by which each pair differs.
        double[] powers =
        [
            .. from cell in cells
            let mirrored = (cell.Key.View, cell.Key.Light, cell.Key.Turn)
            where cell.Value.Ratio > 0.1 && cells.ContainsKey(mirrored)
            select 2 * (cell.Value.Log - cells[mirrored].Log) / (cell.Value.Ratio - cells[mirrored].Ratio),
        ];
        double power = Math.Round(powers.Median());
        return powers.Length < LeastPairs || powers.Count(p => Math.Abs(p - power) < 0.5) < 0.6 * powers.Length
            ? null
            : power switch
            {
                0 => CosineFactor.Excluded,
                1 => CosineFactor.Included,
                -1 => CosineFactor.View,
                _ => null,
            };
    }
}
