using System.IO.Compression;
using System.Text;
using Lustra.Files;
using static System.FormattableString;

namespace Lustra.Tests.Measured;

/// <summary>Tables in workbooks and in gzip, and tables written out.</summary>
public class LabContainerTests : LabReadingTest
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private static readonly string Clean = Table($"{Angles},brdf", at => $"{at.Angles},{at.F}");

    [Fact]
    public void AWorkbookIsReadFromTheSheetThatHasTheTable()
    {
        AssertTruth(Read(Workbook(("Notes", Rows("Measured on Monday")), ("Data", Rows($"A title\n\n{Clean}")))));

        // A cell that is formatted as a percentage holds the fraction.
        string percent = Table($"{Angles},Reflectance factor (%)", at => $"{at.Angles},{Math.PI * at.F}%");
        AssertTruth(Read(Workbook(("Data", Rows(percent)))));

        byte[] two = Workbook(("Dark", Rows($"{Angles},brdf\n30,0,10,0,0.01")), ("Gloss", Rows(Clean)));
        Refuse("'Dark' and 'Gloss'. Choose one with --rows 'sheet=Dark'", "info", Write("two.xlsx", two));
        AssertTruth(Read(two, new() { Rows = "sheet=gloss" }));
        string bad = Write("bad.xlsx", Workbook(("Data", Rows($"{Angles},brdf\n\n30,0,10,0,high"))));
        Refuse("row 3, column 5 (brdf) has 'high'", "info", bad);
    }

    [Fact]
    public void AWorkbookThatClaimsTooMuchIsRefusedInLittleMemory()
    {
        byte[] corner = Workbook(("Data", """<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>""")),
            swollen = Workbook(("Data", Rows(Clean)));

        // The unzipped size, in the last entry of the zip's directory.
        BitConverter.TryWriteBytes(swollen.AsSpan(swollen.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), 1 << 30);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.All([corner, swollen], bytes =>
            Assert.Contains("passes the limit", Assert.Throws<LustraException>(() => Read(bytes)).Message)
        );
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
        Refuse("not valid XLSX", "info", Write("cut.xlsx", corner[..^40]));
    }

    [Fact]
    public void GzipOfSeveralMembersIsReadWholeOrNotAtAll()
    {
        // The last is bgzip's empty member, which marks the end.
        byte[] empty = Convert.FromHexString("1f8b08040000000000ff0600424302001b0003000000000000000000"),
            members = [.. Zipped(Clean[..100]), .. Zipped(Clean[100..3000]), .. Zipped(Clean[3000..])];
        AssertTruth(Read(members));
        AssertTruth(Read([.. members, .. empty]));
        Assert.All([1, 4, 8, 9, 50, 300], cut => Assert.Throws<LustraException>(() => Read(members[..^cut])));

        byte[] noise = new byte[1 << 20];
        new Random(1).NextBytes(noise);
        byte[] claims = Zipped(Convert.ToBase64String(noise));
        BitConverter.TryWriteBytes(claims.AsSpan(claims.Length - 4), 1 << 29);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Throws<LustraException>(() => InputFile.Open("a.gz", claims));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }

    [Fact]
    public void CsvKeepsEveryWavelengthThatWasMeasured()
    {
        int[] bands = [400, 450, 500, 550, 600, 650, 700, 905];
        string Row(int view) =>
            $"30,0,{view},180,{string.Join(',', bands.Select(nm => Invariant($"{(nm + view) * 1e-4 * Cos(view)}")))}";
        string shadow = "30,0,30,0,0,0,0,0,0,0,0,0",
            source = Write("a.csv", $"{Angles},{string.Join(',', bands)}\n{shadow}\n{Row(10)}\n{Row(60)}");
        Succeed("convert", source, PathTo("b.csv"), "--csv-cosine", "view", "--scale", "2");
        string written = File.ReadAllText(PathTo("b.csv"));
        Assert.StartsWith("theta_l,phi_l,theta_v,phi_v,400nm,450nm,500nm,550nm,600nm,650nm,700nm,905nm\n", written);
        Assert.Equal(2, Outside.Rows(written).Length);
        Assert.All(Outside.Rows(written), row =>
            Assert.All(bands.Index(), band =>
                Close.To(2e-4 * (band.Item + Outside.Number(row[2])), Outside.Number(row[4 + band.Index]), 1e-5)
            )
        );

        Succeed("convert", PathTo("b.csv"), PathTo("c.csv"), "--wavelength", "905");
        Assert.StartsWith("theta_l,phi_l,theta_v,phi_v,905nm\n30,0,10,180,0.183", File.ReadAllText(PathTo("c.csv")));
    }

    private static byte[] Zipped(string text)
    {
        using var bytes = new MemoryStream();
        using (var zip = new GZipStream(bytes, CompressionLevel.Fastest))
        {
            zip.Write(Encoding.UTF8.GetBytes(text));
        }

        return bytes.ToArray();
    }

    private static string Rows(string csv)
    {
        static string Cell(string cell) =>
            cell == "" ? "<c/>"
            : TextNumber.Parse(cell.TrimEnd('%')) is null ? $"""<c t="inlineStr"><is><t>{cell}</t></is></c>"""
            : $"""<c s="{(cell.EndsWith('%') ? 1 : 0)}"><v>{cell.TrimEnd('%')}</v></c>""";
        static string Row(string line) => $"<row>{string.Concat(line.Split(',').Select(Cell))}</row>";
        return string.Concat(csv.Split('\n').Select(Row));
    }

    // By ECMA-376, in which the number format 10 is 0.00%.
    private static byte[] Workbook(params (string Name, string Rows)[] sheets)
    {
        string Each(Func<int, string> part) => string.Concat(sheets.Select((_, i) => part(i)));
        static string Link(string id, string type, string target) =>
            $"""<Relationship Id="{id}" Type="{Links}/{type}" Target="{target}"/>""";
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string root, string content, string space = Main)
            {
                using var writer = new StreamWriter(zip.CreateEntry($"xl/{name}").Open());
                writer.Write($"""<{root} xmlns="{space}" xmlns:r="{Links}">{content}</{root}>""");
            }

            string list = Each(i => $"""<sheet name="{sheets[i].Name}" sheetId="{i + 1}" r:id="s{i}"/>""");
            Add("workbook.xml", "workbook", $"<sheets>{list}</sheets>");
            Add("styles.xml", "styleSheet", """<cellXfs><xf numFmtId="0"/><xf numFmtId="10"/></cellXfs>""");
            Add(
                "_rels/workbook.xml.rels",
                "Relationships",
                Link("t", "styles", "styles.xml") + Each(i => Link($"s{i}", "worksheet", $"worksheets/{i}.xml")),
                "http://schemas.openxmlformats.org/package/2006/relationships"
            );
            foreach (var (i, sheet) in sheets.Index())
            {
                Add($"worksheets/{i}.xml", "worksheet", $"<sheetData>{sheet.Rows}</sheetData>");
            }
        }

        return bytes.ToArray();
    }
}
