using System.Reflection;
using System.Text;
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
            "bake convert export fit capture plot microgeometry".Split(' ').Select(name => Succeed(name, "--help"))
        );
        OptionName[] options =
        [
            .. from type in Libraries.All.SelectMany(library => library.GetTypes())
            from property in type.GetProperties(BindingFlags.Public | BindingFlags.Static)
            where property.PropertyType == typeof(OptionName)
            select (OptionName)property.GetValue(null)!,
        ];
        Assert.Contains(BakeOption.MaxBytes, options);
        Assert.All(options, option =>
        {
            Assert.NotEmpty(option.Owner.GetMember(option.Member));
            string[] words = FlagNames.Of(option).Trim('\'').Split(' ');
            Assert.Contains(words[0] == "lustra" ? $"  {words[1]} " : $"  {words[0]} ", help + Succeed("--help"));
        });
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

    private static Diagnostic Refusal(string table) =>
        Assert
            .Throws<LustraException>(() => Material.Load(new MemoryStream(Encoding.UTF8.GetBytes(table)), "a.csv"))
            .Diagnostic;
}
