namespace Lustra.Measured.Lab;

/// <summary>
/// The Columbia-Utrecht database (Dana et al. 1999): a row for each sample, with its number and 205 values. The
/// directions are in <c>table.txt</c>, and the colours in three files.
/// </summary>
internal static class CuretReader
{
    private const int Pairs = 205;
    private const string TableName = "table.txt";

    private static readonly string[] ColorFiles = ["rbrdf.dat", "gbrdf.dat", "bbrdf.dat"];

    public static bool Recognizes(InputFile file) =>
        TextLine
            .AtStartOf(file)
            .Take(1)
            .Any(line =>
                line.Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is { Length: Pairs + 1 } words
                && words[0].All(char.IsAsciiDigit)
                && words.All(word => TextNumber.Parse(word) is not null)
            );

    public static Measurement Read(InputFile file, ReadHints hints)
    {
        double[] own = RowOf(file, hints.Sample);
        InputFile table =
            hints.OpenBeside(TableName)
            ?? throw file.Error(
                Code.NotFound,
                $"this is a CUReT table, whose directions are in {TableName}. Put that beside it."
            );
        double[][] angles = [.. TextLine.Of(table).Select(line => line.Numbers(5, "a number and four angles"))];
        if (angles.Length != Pairs)
        {
            throw table.Error(
                Code.Damaged,
                $"it has {angles.Length} pairs of directions, and CUReT has {Pairs}. Download it again."
            );
        }

        var measurement = new Measurement(file, hints)
        {
            IsIsotropic = true,
            Channels = "grey",
            Origin = $"CUReT sample {hints.Sample} (Dana et al. 1999)",
        };
        double[][] channels = [own];
        if (ColorFiles.Contains(Path.GetFileName(file.Path), StringComparer.OrdinalIgnoreCase))
        {
            InputFile[] colors = [.. ColorFiles.Select(hints.OpenBeside).OfType<InputFile>()];
            if (colors.Length == ColorFiles.Length)
            {
                measurement.UseRgb();
                channels = Array.ConvertAll(colors, color => RowOf(color, hints.Sample));
            }
            else
            {
                string names = string.Join(", ", ColorFiles);
                hints.Warn(Code.NotColour, $"one channel is shown as grey. For colour, put {names} in one folder.");
            }
        }

        foreach (var (i, pair) in angles.Index())
        {
            measurement.Add(
                Measurement.Direction(pair[3], pair[4]),
                Measurement.Direction(pair[1], pair[2]),
                measurement.ColorOf(Array.ConvertAll(channels, channel => channel[i + 1]))
            );
        }

        return measurement;
    }

    private static double[] RowOf(InputFile file, int? sample)
    {
        double[][] rows = [.. TextLine.Of(file).Select(line => line.Numbers(Pairs + 1, "a number and its values"))];
        string lack = sample is null ? "" : $", with none numbered {sample}";
        return Array.Find(rows, row => row[0] == sample)
            ?? throw file.Error(
                Code.Ambiguous,
                $"this is a CUReT table of {rows.Length} samples{lack}. "
                    + $"Choose one by its number with {LoadOption.Sample}."
            );
    }
}
