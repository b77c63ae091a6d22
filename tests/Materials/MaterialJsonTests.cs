using System.Text;
using System.Text.Json.Nodes;
using Json.Schema;

namespace Lustra.Tests.Materials;

public class MaterialJsonTests : ScratchTest
{
    [Fact]
    public void AFileOfEachReleasedVersionOpensWhole()
    {
        Material stored = Material.Load(StoredFiles.PathOf("material-v1.json"));
        Assert.Equal(("Stored sample", "The Lustra tests"), (stored.Name, stored.Origin));
        Brdf set = Material.Load(StoredFiles.PathOf("aligned-v1.ktx2")).Brdf,
            rest =
                Material
                    .Load(
                        "oren-nayar:albedo=0.2/0.1/0.05,sigma=25,interreflection=true + "
                            + "ward:rd=0,rs=0.1,alpha=0.1,alpha-y=0.3,variant=duer"
                            + "+lafortune:rd=0,rs=0.1,cx=1,n=8,rs=0.05,cz=0.9,n=20"
                            + "+microfacet:weight=0.75,alpha=0.1,visibility=kelemen,fresnel=dielectric,ior=1.6"
                            + "+microfacet:weight=0.25,distribution=beckmann,alpha=0.4,"
                            + "visibility=kelemen,fresnel=dielectric,ior=1.6"
                    )
                    .Brdf;
        Assert.All(Seeded.Pairs(100), p =>
            Close.To(
                rest.Evaluate(p.Light, p.View) + (set.Evaluate(p.Light, p.View) * new Rgb(0.1f, 0.2f, 0.3f)),
                stored.Brdf.Evaluate(p.Light, p.View),
                1e-4
            )
        );
    }

    [Fact]
    public void AStoredFitOpensWithItsRecord()
    {
        Material stored = Material.Load(StoredFiles.PathOf("fit-v1.json"));
        Assert.StartsWith("fitted to lambert:albedo=0.2/0.4/0.6, probe score", stored.Origin);
        Close.To(new Rgb(0.2f, 0.4f, 0.6f), stored.Brdf.Albedo(Vector3.UnitZ), 0.002);
    }

    [Fact]
    public void CommentsCommasCaseAndEncodingsAreForgiven()
    {
        const string Text =
            "// Grün\r\n{ \"Version\": 1, /* a lobe */ \"MODEL\": \"Metallic_Roughness\", \"baseColor\": "
            + "[0.1, \"0.2\", 0.3,], \"Name\": \"Grün\", }";
        Rgb expected = Material
            .Load("metallic-roughness:base-color=0.1/0.2/0.3")
            .Brdf.Evaluate(Vector3.UnitZ, Vector3.UnitZ);
        foreach (
            Encoding encoding in (Encoding[])
                [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32]
        )
        {
            Material material = Material.Load(Write("any.txt", [.. encoding.Preamble, .. encoding.GetBytes(Text)]));
            Assert.Equal(("Grün", expected), (material.Name, material.Brdf.Evaluate(Vector3.UnitZ, Vector3.UnitZ)));
        }

        Assert.Equal("Grün", Material.Load(Write("any.txt", Encoding.UTF8.GetBytes(Text))).Name);
        Refuse("byte-order mark", "info", Write("any.txt", Encoding.Unicode.GetBytes(Text)));
    }

    [Theory]
    [InlineData("""{"model":"gxx"}""", "Did you mean 'ggx'")]
    [InlineData("""{"model":"ggx","alfa":0.1}""", "Did you mean 'alpha'")]
    [InlineData(
        """{"lobes":[{"model":"lambert"},{"model":"microfacet","distribution":{"type":"ggx","alpha":3}}]}""",
        "at 'lobes[1].distribution.alpha', 3 is outside the range 0.001 to 1. The nearest valid value is 1"
    )]
    [InlineData("""{"model":"microfacet","visibility":"smiht"}""", "Did you mean 'smith'")]
    [InlineData("""{"model":"ward","variant":"dur"}""", "Did you mean 'duer'")]
    [InlineData("""{"model":"ggx","alpha":"high"}""", "where a number")]
    [InlineData("""{"model":"ggx","alpha":1e999}""", "outside the range")]
    [InlineData("""{"model":"ggx","alpha":0.1,"Alpha":0.2}""", "twice")]
    [InlineData("""{"model":"ggx","alpha":0.1,"alpha":0.2}""", "not valid")]
    [InlineData("""{"model":"ggx","name":"\ud800"}""", "not valid")]
    [InlineData("{\n\"model\":\"ggx\"\n\"alpha\":1}", "line 3")]
    [InlineData("""{"version":2,"model":"ggx"}""", "Update Lustra")]
    [InlineData("""{"alpha":0.1}""", "no 'model' field")]
    [InlineData("""{"lobes":[]}""", "List from 1")]
    [InlineData("""{"material":"bad.json"}""", "names itself")]
    [InlineData("""{"model":"microfacet","distribution":"image"}""", "the path of an image")]
    [InlineData("""{"model":"kajiya-kay","lobe":"brushed-metal"}""", "anisotropic already")]
    public void AMistakeIsNamed(string json, string words) => Refuse(words, "info", Write("bad.json", json));

    [Fact]
    public void EveryPresetSurvivesAsJsonThatTheSchemaAccepts()
    {
        JsonSchema schema = JsonSchema.FromText(Succeed("models", "--schema"));
        bool IsValid(string json) => schema.Evaluate(JsonNode.Parse(json)).IsValid;

        Assert.All(Model.Presets.Select(preset => preset.Name), name =>
        {
            Succeed("convert", name, PathTo("preset.json"));
            Assert.True(IsValid(File.ReadAllText(PathTo("preset.json"))), name);
            Assert.Equal(
                Material.Load(name).Brdf.SampledAlbedo(Vector3.UnitZ, 64),
                Material.Load(PathTo("preset.json")).Brdf.SampledAlbedo(Vector3.UnitZ, 64)
            );
        });
        Assert.True(IsValid(File.ReadAllText(StoredFiles.PathOf("material-v1.json"))));
        Assert.False(IsValid("""{"version":1,"model":"ggx","alpha":3}"""));
        Assert.False(IsValid("""{"version":1,"model":"microfacet","fresnel":{"type":"schlick","ior":2}}"""));
    }

    [Fact]
    public void PathsStillWorkWhenAFileIsWrittenElsewhere()
    {
        Pictures.Paint(PathTo("grey.exr"), 2, 2, (_, _) => new(0.25f));
        Directory.CreateDirectory(PathTo("other"));
        Succeed(
            "convert",
            Write("first.json", """{"model":"lambert","albedo":"grey.exr"}"""),
            PathTo("other/second.json")
        );
        Assert.Contains("\"../grey.exr\"", File.ReadAllText(PathTo("other/second.json")));
        Close.To(0.25, Material.Load(PathTo("other/second.json")).Brdf.Albedo(Vector3.UnitZ).R, 1e-3);
    }

    [Theory]
    [InlineData("--schema", "material.schema.json")]
    [InlineData("--markdown", "models.md")]
    public void TheManualIsUpToDate(string flag, string page) =>
        Assert.Equal(
            Succeed("models", flag).ReplaceLineEndings(),
            File.ReadAllText(Path.Combine(Outside.Repository, "docs", page)).ReplaceLineEndings()
        );
}
