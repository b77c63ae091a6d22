using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text;
using System.Xml.Linq;
using Lustra.Cli.Options;
using Lustra.Measured;
using Lustra.SphereSets;

namespace Lustra.Tests.Library;

public class DiagnosticTests : ScratchTest
{
    private const string Header = "theta_l,phi_l,theta_v,phi_v,value\n";

    [Fact]
    public void EveryOptionThatADiagnosticCanNameIsRealAndHasAFlag()
    {
        string help = string.Concat(
            Lustra.Cli.Program.CommandNames.Select(name => Succeed(name, "--help"))
        );
        OptionName[] options =
        [
            .. from type in Libraries.All.SelectMany(library => library.GetTypes())
            from property in type.GetProperties(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static)
            where property.PropertyType == typeof(OptionName)
            select (OptionName)property.GetValue(null)!,
        ];
        Assert.Contains(BakeOption.MaxBytes, options);
        Assert.All(options, option =>
        {
            var parameters = option.Owner.GetMethods().SelectMany(m => m.GetParameters(), (_, p) => p.Name);
            Assert.Contains(option.Member, parameters.Concat(option.Owner.GetMembers().Select(member => member.Name)));
            string[] words = FlagNames.Of(option).Trim('\'').Split(' ');
            Assert.Contains(words[0] == "lustra" ? $"  {words[1]} " : $"  {words[0]} ", help + Succeed("--help"));
        });
    }

    // There it would stay in the library's words. Each AppendFormatted<T> that is called has a row in the metadata.
    [Fact]
    public void NoOptionOrPhraseIsPutIntoAPlainString()
    {
        Type[] formatted = [.. Libraries.All.SelectMany(FormattedTypes)];
        Assert.Contains(typeof(int), formatted);
        Assert.DoesNotContain(typeof(OptionName), formatted);
        Assert.DoesNotContain(typeof(Phrase), formatted);
    }

    [Fact]
    public void TheManualsTableOfCodesIsMadeFromTheSource()
    {
        var summaries = XDocument
            .Load(Path.ChangeExtension(typeof(Diagnostic).Assembly.Location, ".xml"))
            .Descendants("member")
            .ToLookup(member => (string)member.Attribute("name")!, member => member.Value.Trim());
        string rows = string.Concat(
            from kind in Enum.GetValues<DiagnosticCode>()
            let code = new Diagnostic(kind, place: null, "").Code
            let use = kind < DiagnosticCode.OptionUnused ? "error" : "warning or note"
            select $"| `{code}` | {use} | {summaries[$"F:Lustra.DiagnosticCode.{kind}"].Single()} |\n"
        );
        const string Head = "| code | kind | meaning |\n|---|---|---|\n";
        string path = Path.Combine(Outside.Repository, "docs", "diagnostics.md"),
            page = File.ReadAllText(path).Split(Head)[0] + Head + rows;
        if (Environment.GetEnvironmentVariable("LUSTRA_REWRITE") == "1")
        {
            File.WriteAllText(path, page);
        }

        Assert.True(page == File.ReadAllText(path), "Run: LUSTRA_REWRITE=1 dotnet test --filter DiagnosticTests");
    }

    [Fact]
    public void ARefusalHasACodeAPlaceAndTheOptionWithEachValueThatDecidesIt()
    {
        Diagnostic unit = Refusal(Header + "0.61,0,0.33,1.2,0.1");
        Assert.Equal((DiagnosticCode.Ambiguous, "ambiguous", "a.csv"), (unit.Kind, unit.Code, unit.Place));
        Assert.Equal(["LoadOptions.CsvAngles"], unit.Options);
        Assert.Equal([AngleUnit.Degrees, AngleUnit.Radians], unit.Arguments.OfType<OptionName>().Select(o => o.Value));
        Assert.Contains("LoadOptions.CsvAngles = Degrees", unit.Message);
        Assert.Contains("--csv-angles degrees", unit.WithFlags());
    }

    [Fact]
    public void AFaultKnowsItsLineOrItsField()
    {
        Diagnostic cell = Refusal(Header + "30,0,40,180,0.5\n30,0,50,180,1.2.3\n30,0,60,180,0.5");
        Assert.Equal((DiagnosticCode.BadContent, 3), (cell.Kind, cell.Line));

        Diagnostic range = Assert.Throws<LustraException>(() => Material.Load("ggx:alpha=7")).Diagnostic;
        Assert.Equal((DiagnosticCode.BadModel, "alpha"), (range.Kind, range.Field));
    }

    [Fact]
    public void TheRuntimesFaultsKeepTheirKind()
    {
        byte[] set = SphereSet.Bake(Material.Load("lambert").Brdf, new() { MaxBytes = 2000 }).ToBytes();
        string path = Write("cut.ktx2", set[..^40]);
        Diagnostic cut = Assert.Throws<LustraException>(() => Material.Load(path)).Diagnostic;
        Assert.Equal((DiagnosticCode.Truncated, path), (cut.Kind, cut.Place));
    }

    [Fact]
    public void AUsersTextThatLooksLikeAnOptionStaysText()
    {
        Diagnostic missing = Assert.Throws<LustraException>(() => Material.Load("BakeOptions.MaxBytes")).Diagnostic;
        Assert.Contains("BakeOptions.MaxBytes", missing.WithFlags());
        Assert.DoesNotContain("BakeOptions.MaxBytes", missing.Options);
    }

    private static IEnumerable<Type> FormattedTypes(Assembly library)
    {
        using var file = new PEReader(File.OpenRead(library.Location));
        MetadataReader metadata = file.GetMetadataReader();
        bool IsAppend(MethodSpecificationHandle call) =>
            metadata.GetMethodSpecification(call).Method is { Kind: HandleKind.MemberReference } method
            && metadata.GetString(metadata.GetMemberReference((MemberReferenceHandle)method).Name) == "AppendFormatted";

        Type[] anyArguments = [.. Enumerable.Repeat(typeof(object), 4)];
        return
        [
            .. Enumerable
                .Range(1, metadata.GetTableRowCount(TableIndex.MethodSpec))
                .Select(MetadataTokens.MethodSpecificationHandle)
                .Where(IsAppend)
                .Select(call =>
                    library.ManifestModule.ResolveMethod(MetadataTokens.GetToken(call), anyArguments, anyArguments)!
                )
                .Select(method => method.GetGenericArguments()[0]),
        ];
    }

    private static Diagnostic Refusal(string table) =>
        Assert
            .Throws<LustraException>(() => Material.Load(new MemoryStream(Encoding.UTF8.GetBytes(table)), "a.csv"))
            .Diagnostic;
}
