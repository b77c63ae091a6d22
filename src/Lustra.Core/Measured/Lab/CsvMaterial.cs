using System.Text.RegularExpressions;

namespace Lustra.Measured.Lab;

/// <summary>A material as a plain table: the angles in each row, and a colour, a spectrum or one value.</summary>
internal static partial class CsvMaterial
{
    private static readonly string[][] InPlane = [AngleHeadings.Columns[0], AngleHeadings.Columns[2]];

    public static bool Recognizes(InputFile file) => file.Extension is ".csv" or ".tsv" || HasHeader(file);

    public static bool HasHeader(InputFile file) =>
        TextLine.AtStartOf(file).Take(100).Any(line => Angles().IsMatch(line.Text));

    public static Measurement Read(InputFile file, ReadHints hints)
    {
        CsvTable csv = Open(file, hints);
        var measurement = new Measurement(file, hints);
        var directions = InPlane.All(names => csv.Find(names) >= 0)
            ? new DirectionTable(file, csv, hints, isMeasurement: true)
            : null;
        var (angles, lights, views) = directions is null ? AspecularTable.Read(file, csv, hints) : default;
        var values = new ValueColumns(
            measurement,
            new(csv.Header, columns => csv.Numbers(columns, StrayRows.IsGapWord), csv.Words)
            {
                Headings = [.. csv.Header.Select((_, column) => csv.Heading(column))],
                Title = csv.Title,
            }
        );
        if (directions is not null)
        {
            (angles, (lights, views)) = (directions.AngleColumns, directions.Settle(measurement, values.Brightness));
        }

        values.Read(angles, lights, views);
        measurement.Cosine = hints.CsvCosine ?? Cosine(measurement, csv, values);
        return measurement;
    }

    // Of a workbook, the one sheet that has a table.
    private static CsvTable Open(InputFile file, ReadHints hints)
    {
        string[][] missing = AngleHeadings.Columns;
        CsvTable? TableIn(string text)
        {
            string[][] ignored = [];
            return CsvTable.TryOpen(file, text, AngleHeadings.Columns, ref missing)
                ?? ((string[][][])[InPlane, .. AspecularTable.Headers])
                    .Select(header => CsvTable.TryOpen(file, text, header, ref ignored))
                    .FirstOrDefault(table => table is not null);
        }

        var tables = (
            from sheet in CsvTable.Sheets(file)
            let table = TableIn(sheet.Text) ?? TableIn(AspecularTable.Unfolded(file, sheet.Text) ?? "")
            where table is not null
            select (sheet.Name, Table: table)
        ).ToList();
        string? wanted = Workbook.Recognizes(file) ? hints.TakeSheet() : null;
        return tables.FindAll(sheet => wanted?.Equals(sheet.Name, StringComparison.OrdinalIgnoreCase) != false) switch
        {
            [var only] => only.Table,
            _ when tables.Count == 0 => throw CsvTable.NoHeader(file, AngleHeadings.Columns, missing),
            _ => throw file.Error(
                Code.Ambiguous,
                $"it has readings on the sheets "
                    + $"{Wording.List(tables.Select(sheet => $"'{Wording.Excerpt(sheet.Name)}'"))}"
                    + $". Choose one with {LoadOption.Rows} 'sheet={Wording.Excerpt(tables[0].Name)}'."
            ),
        };
    }

    private static CosineFactor Cosine(Measurement measurement, CsvTable csv, ValueColumns values)
    {
        if (values.Heading.Cosine is { } stated)
        {
            return values.Heading.IsCosineVague
                && CosineReview.FromReciprocity(measurement.Readings) == CosineFactor.View
                ? CosineReview.Tell(CosineFactor.View, measurement.Hints)
                : stated;
        }

        return values.IsVague || CosineWord().IsMatch(csv.Title)
            ? throw CosineReview.Undecided(measurement.File, "the header does not tell")
            : CosineFactor.Excluded;
    }

    [GeneratedRegex(
        @"(theta|\u03B8|zenith|elevation).*(theta|phi|\u03B8|\u03C6|zenith|elevation)|phi.*theta|sza.*vza|aspecular"
            + @"|inciden.*angle.*[,;\t| ].*angle|L\*.*a\*.*b\*|(angle|geometry).*[,;\t| ]L\b",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking
    )]
    private static partial Regex Angles();

    [GeneratedRegex(@"\bcos(ine)?(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex CosineWord();
}
