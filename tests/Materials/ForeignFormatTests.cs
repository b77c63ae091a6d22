using System.Text;
using Lustra.Imaging;

namespace Lustra.Tests.Materials;

public class ForeignFormatTests : ScratchTest
{
    private const string Table = "theta_i,phi_i,theta_s,phi_s,brdf\n30,0,10,180,0.1\n";

    [Theory]
    [InlineData("LightTools", "a.bsdf", "SpectralContent Monochrome\nScatterRadial 1\n0\nDataBegin\nAOI 10\nPOI 0\n")]
    [InlineData("TracePro", "a.txt", "TracePro Surface Property Data\nName\tpaint\n0\t1\n")]
    [InlineData("Excel 2003", "a.xls", "\u00D0\u00CF\u0011\u00E0....")]
    [InlineData("OpenDocument", "a.ods", "PK\u0003\u0004....application/vnd.oasis.opendocument.spreadsheet")]
    [InlineData("Klems", "a.xml", "<?xml version=\"1.0\"?>\n<WindowElement xmlns=\"http://windows.lbl.gov\">")]
    [InlineData("SSDD", "a.ssdd", "VERSION 0.3\n\nDATA_TYPE brdf\nCOLOR_MODEL rgb\nPARAM_TYPE spherical\n")]
    [InlineData("polarised", "a.pbsdf", "tensor_file\0\u0001\0....theta_h....theta_d....phi_d....wvls....M")]
    [InlineData("BRDF Explorer", "a.brdf", "analytic\n# theta and phi\n::begin shader\n::end shader\n")]
    [InlineData("PyTorch", "a.pth", "PK\u0003\u0004....archive/data.pkl")]
    [InlineData("PyTorch", "a.bin", "\u0080\u0002\u008A\nl\u00FC\u009CF")]
    [InlineData("Keras", "a.json", """{"class_name": "Model", "config": {"layers": []}}""")]
    [InlineData("glTF", "a.json", """{"asset": {"version": "2.0"}}""")]
    [InlineData("glTF", "a.glb", "glTF\u0002\0\0\0")]
    [Trait(Tier.Name, Tier.Slow)]
    public void AFileIsNamedForWhatItIsAndPassedOverInAFolder(string kind, string name, string content)
    {
        string path = Write(name, Encoding.Latin1.GetBytes(content));
        Refuse(kind, "check", path);
        Assert.DoesNotContain("damaged", Run("check", path).Error);

        Write("real.csv", Table);
        Succeed("convert", Folder, PathTo("out/"), "--to", "csv");
        Assert.Equal([PathTo("out/real.csv")], Directory.GetFiles(PathTo("out")));
    }

    [Fact]
    public void ATableThatOnlyMentionsAProgramIsRead() => Succeed("info", Write("a.csv", $"For TracePro\n{Table}"));

    [Theory]
    [InlineData("astm", "VARS ")]
    [InlineData("csv", "")]
    public void OnePictureDoesNotHideTheMeasurementsBesideIt(string extension, string keyword)
    {
        Image.FromPixels(1, 1, [new Rgb(0.5f)]).Save(PathTo("a_color.png"));
        Assert.True(MaterialFormat.LooksLikeMaterial(Folder));
        Write($"a.{extension}", keyword + Table);
        Write($"b.{extension}", keyword + Table.Replace("0.1", "0.2"));
        Succeed("fit", Folder, "--model", "lambert", "-o", PathTo("out/"));
        Close.To(new Rgb(0.314f), Material.Load(PathTo("out/a.json")).Brdf.Albedo(Vector3.UnitZ), 0.01);
        Close.To(new Rgb(0.628f), Material.Load(PathTo("out/b.json")).Brdf.Albedo(Vector3.UnitZ), 0.01);
    }
}
