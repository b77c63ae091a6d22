using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Lustra.Files;

/// <summary>An Excel workbook (.xlsx), each sheet of which is handed on as the CSV that Excel would save.</summary>
internal static class Workbook
{
    private const int MaxBytes = 1 << 28,
        MaxCells = 1 << 26,
        MaxSheets = 256;

    // The reader asks for Windows-1252 before it looks at the file.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Recognizes(InputFile file) =>
        file.StartsWith("PK\u0003\u0004"u8)
        && (file.Extension is ".xlsx" or ".xlsm" || file.Bytes.AsSpan().IndexOf("xl/workbook.xml"u8) >= 0);

    /// <summary>The sheets that are not hidden, with a line for each row.</summary>
    public static List<(string Name, string Text)> Sheets(InputFile file) => file.Parse("XLSX", () =>
        {
            using (var zip = new ZipArchive(new MemoryStream(file.Bytes)))
            {
                if (zip.Entries.Sum(entry => (double)entry.Length) > MaxBytes)
                {
                    throw TooLarge(file);
                }
            }

            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(file.Bytes));
            if (reader.ResultsCount > MaxSheets)
            {
                throw TooLarge(file);
            }

            List<(string Name, string Text)> sheets = [];
            long cells = 0;
            do
            {
                // One cell in a far corner makes a sheet of billions.
                cells += reader.RowCount * (reader.FieldCount + 1L);
                if (reader.VisibleState == "visible")
                {
                    int room = MaxBytes - sheets.Sum(sheet => sheet.Text.Length);
                    sheets.Add((reader.Name, cells <= MaxCells ? Text(file, reader, room) : throw TooLarge(file)));
                }
            } while (reader.NextResult());
            return sheets;
        });

    private static string Text(InputFile file, IExcelDataReader reader, int room)
    {
        var text = new StringBuilder();
        while (reader.Read())
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                text.Append(column > 0 ? "," : "").Append(Cell(reader, column));
                if (text.Length > room)
                {
                    throw TooLarge(file);
                }
            }

            text.Append('\n');
        }

        return text.ToString();
    }

    private static string Cell(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => reader.GetCellError(column) switch
            {
                null => "",
                CellError.NA => "#N/A",
                var error => $"#{error}!",
            },
            double share when reader.GetNumberFormatString(column, null) is [.., not '\\', '%'] =>
                string.Create(CultureInfo.InvariantCulture, $"{100 * share}%"),
            string words => $"\"{words.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
            var value => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    private static LustraException TooLarge(InputFile file) =>
        file.Error(
            Code.TooLarge,
            $"the workbook passes the limit of 256 MiB unzipped, {MaxSheets} sheets or 67 million cells. "
                + $"Save the table alone, as CSV."
        );
}
