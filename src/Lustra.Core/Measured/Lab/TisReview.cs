using static System.FormattableString;

namespace Lustra.Measured.Lab;

/// <summary>
/// Tells whether a Zemax file's values are a BRDF, or only a shape whose size is the total integrated scatter (TIS)
/// that stands above each block.
/// </summary>
internal static class TisReview
{
    // The files' own integration rules vary, their grids are coarse, and some print three decimals.
    private const double Tolerance = 0.1,
        Rounding = 0.0005;

    // Ratios between a block's TIS and its integral. A coarse grid explains up to the first, and no rule of integration
    // more than the second.
    private const double Close = 1.25,
        Far = 3;

    public static bool HoldsOnlyShape(InputFile file, (PolarBlock Grid, double Tis)[] blocks, ReadHints hints)
    {
        if (hints.ScaleToTis || hints.Scale is not null)
        {
            return hints.ScaleToTis;
        }

        // Some programs count nothing past the last ring, and some go on to the horizon.
        (double Stated, double Found)[] totals =
        [
            .. from block in blocks
            let integral = block.Grid.Integrate()
            where block.Tis > 0 && integral.Whole > 0
            select (block.Tis, Math.Clamp(block.Tis, Math.Min(integral.Listed, integral.Whole), integral.Whole)),
        ];
        int wrong = totals.Count(total => Math.Abs(total.Found - total.Stated) > (Tolerance * total.Stated) + Rounding);
        if (wrong == 0)
        {
            return false;
        }

        double apart = totals.Select(t => Math.Max(t.Found / t.Stated, t.Stated / t.Found)).Median();
        bool areValuesPossible = totals.Select(total => total.Found).Median() <= ScaleReview.Limit,
            isFromSpeos = TextLine.AtStartOf(file).Any(line => line.IsComment && line.Mentions("from Speos")),
            isPlainSum =
                blocks.Sum(block => Math.Abs(block.Grid.PlainSum() - block.Tis)) < Tolerance * blocks.Sum(b => b.Tis);
        string mismatch = Invariant(
            $"{wrong} of {totals.Length} TIS lines differ from the integral of their values, typically {apart:G3} times"
        );
        var (isShape, evidence) =
            isPlainSum ? (false, "the lines leave out the cosine and half of the azimuths")
            : totals.Select(total => total.Stated).Median() > ScaleReview.Limit ? (false, "no TIS can be above 1")
            : isFromSpeos ? (true, "it was converted from Speos, whose values are only a shape")
            : apart <= Close ? (false, "a coarse grid explains that much")
            : !areValuesPossible ? (true, "the values would reflect more light than they get")
            : totals.All(total => total.Stated == 1) ? (false, "lines that are all 1 were not measured")
            : apart >= Far ? (true, "only a mere shape is that far off")
            : throw file.Error(
                Code.Ambiguous,
                $"{mismatch}, and nothing tells which is right. Add {LoadOption.ScaleToTis} to follow the lines, or "
                    + $"{LoadOption.Scale.Is(1)} to follow the values."
            );
        hints.Decide(
            Code.TisMismatch,
            isShape
                ? $"{mismatch}. Each block is scaled to its line, as {evidence}. "
                    + (Phrase)$"{LoadOption.Scale.Is(1)} takes the values as stored."
                : $"{mismatch}. The values are taken as stored, as {evidence}. "
                    + $"{LoadOption.ScaleToTis} follows the lines."
        );
        return isShape;
    }
}
