using System.Text;
using System.Text.RegularExpressions;

namespace Lustra.Measured.Lab;

/// <summary>
/// The directions of a multi-angle spectrophotometer (ASTM E2194 and E2539). Its aspecular angle runs from the mirror
/// direction toward the light, in the plane of incidence.
/// </summary>
internal static partial class AspecularTable
{
    private const double UsualIncidence = 45;
    private const int MaxFolded = 32;

    private static readonly string[] Angle = [.. AngleHeadings.Aspecular, "angle", .. AngleHeadings.Columns[2]],
        FoldedNames = ["L*15", "L*25", "L*45", "15 L*", "25 L*", "45 L*"];

    /// <summary>The headers that mark such a table: any values by aspecular angle, or CIELAB by any angle.</summary>
    public static string[][][] Headers { get; } = [[AngleHeadings.Aspecular], [Angle, .. ValueColumns.Cielab]];

    /// <summary>
    /// Some instruments write a row for each sample, with columns such as "L*15". This is the same with a row for each
    /// angle, or null if the text is no such table.
    /// </summary>
    public static string? Unfolded(InputFile file, string text)
    {
        string[][] missing = [];
        if (CsvTable.TryOpen(file, text, [FoldedNames], ref missing) is not { } csv)
        {
            return null;
        }

        // The first of the other columns names the sample.
        Match[] names = Array.ConvertAll(csv.Header, name => Folded().Match(name));
        int label = Array.FindIndex(names, name => !name.Success);
        int[][] triples =
        [
            .. from column in names.Index()
            where column.Item.Success
            orderby column.Item.Groups["axis"].Value[0]
            group column.Index by column.Item.Groups["angle"].Value into angle
            where angle.Count() == 3
            select angle.ToArray(),
        ];
        var rows = new StringBuilder("angle,L*,a*,b*,sample\n");
        List<string>? labels = label < 0 ? null : csv.Words(label);
        foreach (int[] triple in triples.Take(MaxFolded))
        {
            List<double>[] lab = csv.Numbers(triple);
            for (int i = 0; i < lab[0].Count; i++)
            {
                string angle = names[triple[0]].Groups["angle"].Value,
                    sample = Wording.Excerpt(labels?[i] ?? $"{i + 1}").Replace('"', '\'');
                rows.Append(FormattableString.Invariant($"{angle},{lab[0][i]},{lab[1][i]},{lab[2][i]},"));
                rows.Append('"').Append(sample).Append("\"\n");
            }
        }

        return rows.ToString();
    }

    public static (int[] Columns, Vector3[] Lights, Vector3[] Views) Read(InputFile file, CsvTable csv, ReadHints hints)
    {
        var (column, incidence) = (csv.Find(Angle), csv.Find(AngleHeadings.Columns[0]));
        csv.Skip(
            from row in csv.RowNumbers().Zip(csv.Words(column))
            where StrayRows.IsSummary(row.Second)
            select row.First
        );
        List<double>? incidences = incidence < 0 ? null : csv.Numbers(incidence)[0];
        List<Vector3> lights = [],
            views = [];
        bool isAssumed = false;
        foreach (var (i, cell) in csv.Words(column).Index())
        {
            GroupCollection parts = Geometry().Match(cell).Groups;
            double? stated = TextNumber.Parse(parts["light"].ValueSpan) ?? incidences?[i];
            double light = stated ?? UsualIncidence;
            if (TextNumber.Parse(parts["angle"].ValueSpan) is not { } angle || !(Math.Abs(light - angle) < 90))
            {
                throw file.Error(
                    $"row {csv.RowNumbers()[i]} has {TextNumber.Quote(cell)}, which is no aspecular angle above the "
                        + $"sample. Write it in degrees, as 15 or as 45as15."
                );
            }

            isAssumed |= stated is null;
            lights.Add(Directions.FromDegrees(light, 0));
            views.Add(Directions.FromDegrees(light - angle, 180));
        }

        if (isAssumed)
        {
            hints.Decide(
                Code.AspecularAngles,
                "its angles are read as aspecular ones under a light at 45 degrees, as multi-angle instruments have "
                    + "them. A column headed 'incidence' gives another light."
            );
        }

        return (incidence < 0 ? [column] : [column, incidence], [.. lights], [.. views]);
    }

    [GeneratedRegex(
        @"^(r?(?<light>[0-9.,]+)[\u00B0\uFFFD]? ?:? ?as ?)?(?<angle>[-+\u2212]?[0-9.,]+(e[-+]?[0-9]+)?)"
            + @" ?([\u00B0\uFFFD]|deg)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Geometry();

    [GeneratedRegex(
        @"^((?<axis>[Lab])\*? ?_?\(?(?<angle>-?[0-9]+)[\u00B0\uFFFD]?\)?"
            + @"|(?<angle>-?[0-9]+)[\u00B0\uFFFD]? ?(?<axis>[Lab])\*?)$"
    )]
    private static partial Regex Folded();
}
