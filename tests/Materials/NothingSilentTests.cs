using System.Text.Json.Nodes;
using Lustra.Analysis;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Rendering;

namespace Lustra.Tests.Materials;

/// <summary>Ways in which a material could turn into another without a word.</summary>
public class NothingSilentTests : ScratchTest
{
    private static Rgb[] Values(string material)
    {
        Brdf brdf = Material.Load(material).Brdf;
        return
        [
            .. from light in (int[])[5, 40, 75]
            from view in (int[])[5, 41, 70]
            from azimuth in (int[])[20, 110, 200]
            select brdf.Evaluate(Directions.FromDegrees(light, 20), Directions.FromDegrees(view, azimuth)),
        ];
    }

    [Fact]
    public void RestatingAPresetsValuesChangesNothing() =>
        Assert.All(Model.Presets, preset =>
        {
            string[] pairs = [.. preset.Model.Split('+').SelectMany(lobe => lobe.Split(':')[1].Split(','))];
            Assert.All([.. pairs, string.Join(',', pairs)], keys =>
                Assert.Equal(Values(preset.Name), Values($"{preset.Name}:{keys}"))
            );
        });

    [Theory]
    [InlineData("porcelain:alpha=0.3", "kelemen:rd=0.85/0.86/0.84,alpha=0.3,fresnel=dielectric")]
    [InlineData("porcelain:distribution=beckmann", "kelemen:rd=0.85/0.86/0.84,distribution=beckmann,alpha=0.02,"
        + "fresnel=dielectric")]
    [InlineData("satin:albedo=0.5", "lambert:albedo=0.5+kajiya-kay:rs=0.08/0.25/0.17,distribution=beckmann,alpha=0.15")]
    [InlineData("copper:k=3", "microfacet:alpha=0.18,fresnel=conductor,eta=0.2/0.92/1.1,k=3")]
    [InlineData("copper:fresnel=schlick,f0=0.5", "microfacet:alpha=0.18,fresnel=schlick,f0=0.5")]
    [InlineData("gold:k=2", "microfacet:alpha=0.07,fresnel=conductor,k=2")]
    [InlineData("road-sign:n=9,n=8", "lafortune:rd=0.4/0.28/0.01,rs=0.4/0.3/0.03,cx=1,n=9,rs=0.04,cx=-1,n=8")]
    [InlineData("chalk:weight=0.5", "lambert:albedo=0.85/0.84/0.8,weight=0.5")]
    public void AKeyAfterAPresetChangesThatValueAlone(string adjusted, string whole) =>
        Assert.Equal(Values(whole), Values(adjusted));

    [Fact]
    public void AKeyThatAPresetLacksIsRefused()
    {
        Refuse("copper has no parameter 'kk'. Did you mean 'k'?", "info", "copper:kk=1");
        Refuse("more often than copper has it", "info", "copper:k=1,k=2");
    }

    [Theory]
    [InlineData("""{"model": "lambert", "weight": null}""", "'lobes[0].weight'")]
    [InlineData("null", "'lobes[0]'")]
    public void ANullIsSaid(string lobe, string place)
    {
        string path = Write("a.json", $$"""{"version": 1, "name": null, "lobes": [{{lobe}}]}""");
        Assert.Contains(place, Assert.Single(Material.Load(path).Warnings).Message);
    }

    [Fact]
    public void APrintedScoreIsAgainstWhatWasNamed()
    {
        string set = PathTo("a.ktx2"),
            baked = Succeed("bake", "brushed-metal", "--average-azimuth", "--max-bytes", "4096", "-o", set);
        Assert.Contains(Succeed("compare", "brushed-metal", set).Split('\n')[0], baked);

        var (_, output, errors) = Run("compare", "mirror", "lambert:albedo=0", "--json");
        Assert.InRange((double)JsonNode.Parse(output)!["psnr"]!, 0, 45);
        Assert.Contains("blurred", errors);
    }

    [Fact]
    public void GapsStayGapsInASumAnAverageAndABlur()
    {
        Write("part.csv", "theta_i,phi_i,theta_o,phi_o,brdf\n10,0,10,180,0.1\n30,0,20,90,0.1\n");
        double alone = Coverage.Measure(Material.Load(PathTo("part.csv")).Brdf);
        Brdf sum = Material
            .Load(Write("sum.json", """{"version": 1, "lobes": ["part.csv", "mirror", "brushed-metal"]}"""))
            .Brdf;
        Assert.InRange(alone, 0.001, 0.5);
        Assert.All([sum, sum.BlurMirror(), sum.AverageOverAzimuth()], brdf =>
            Assert.Equal(alone, Coverage.Measure(brdf))
        );
    }

    [Fact]
    public void NamingABrdfDoesNotChangeItsPicture()
    {
        Mesh bare = Mesh.Load(Write("a.obj", "v -1 -1 0.3\nv 1 -0.5 0\nv 0 1 -0.4\nf 1 2 3\n"));
        var checker = Image.FromPixels(2, 1, [new Rgb(1, 0, 0), new Rgb(0, 0, 1)]);
        foreach (Material material in (Material[])[Material.Load("brushed-metal"), Model.Lambert(checker).Build()])
        {
            var settings = new RenderSettings { Mesh = bare, Width = 16, Height = 16, Samples = 2 };
            var named = new Material(material.Brdf, "mine");
            Assert.Equal(material.HasMaps, named.HasMaps);
            Assert.Equal(
                Renderer.Render(material, settings).Pixels.ToArray(),
                Renderer.Render(named, settings).Pixels.ToArray()
            );
        }
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void AnExportReplacesAnEarlierOneWholeAndKeepsTheUsersFiles()
    {
        string set = PathTo("a.ktx2"),
            folder = PathTo("out");
        Succeed("bake", "chalk", "--max-bytes", "8192", "-o", set);
        Succeed("export", set, "--target", "matcap", "--size", "8", "-o", folder);
        File.WriteAllText(Path.Combine(folder, "mine.glsl"), "");
        string[] targets = ["glsl --env studio", "hlsl --env studio", "three", "godot", "gltf", "glsl"];
        foreach (string target in targets)
        {
            string[] command = ["export", set, "--target", .. target.Split(' '), "-o"];
            string fresh = Directory.CreateDirectory(PathTo(target)).FullName;
            Succeed([.. command, fresh]);
            Assert.Contains("were removed", Run([.. command, folder]).Error);
            Assert.Equal(
                Directory.GetFiles(fresh).Select(Path.GetFileName).Append("mine.glsl").Order(),
                Directory.GetFiles(folder).Select(Path.GetFileName).Order()
            );
        }
    }
}
