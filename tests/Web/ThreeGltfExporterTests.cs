using System.Text.Json.Nodes;
using Lustra.SphereSets;

namespace Lustra.Tests.Web;

/// <summary>Three's <c>GLTFExporter</c>, with our plugin and without it.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class ThreeGltfExporterTests(Chromium chromium, WebProject project) : ScratchTest
{
    private string Balls => Convert.ToBase64String(BallsFile.Bytes(project, Folder));

    [Fact]
    public async Task WithThePluginMaterialsComeBackAndEachSetIsStoredOnce()
    {
        using EnginePage page = await project.Open(chromium);
        string[] names = ["finished", "cutOut", "blended", "withoutTangents"];
        byte[] glb = await Export(page, new { sets = BallsFile.Sets, names, keepsSets = true });
        Assert.Equal(2, BallsFile.JsonOf(glb)["extensions"]![BallsFile.Extension]!["sets"]!.AsArray().Count);
        BallsFile.AssertAlike(await page.DrawBuilt(names, ambient: 1), await page.DrawFile(glb, names, 1), 45);
        BallsFile.AssertValid(Write("out.glb", glb));
    }

    [Fact]
    public async Task AFilesExtensionIsWrittenAsItWasRead()
    {
        using EnginePage page = await project.Open(chromium);
        string[] names = ["withTangents", "withoutTangents", "blue"];
        JsonNode json = BallsFile.JsonOf(await Export(page, new { glb = Balls, names, keepsSets = true }));
        Assert.Equal(
            [
                """{"sets":[0],"anisotropyRotation":0.5}""",
                """{"sets":[0],"anisotropyRotation":0.5}""",
                """{"sets":[1],"recolor":true,"colorFactor":[0.02,0.1,0.6]}""",
            ],
            json["materials"]!.AsArray().Select(it => it!["extensions"]![BallsFile.Extension]!.ToJsonString())
        );
    }

    [Theory]
    [InlineData(WebProject.OldestThree, Engine.ThreeWebGl)]
    [InlineData(WebProject.NewestThree, Engine.ThreeWebGl)]
    [InlineData(WebProject.Three, Engine.ThreeFallback)]
    public async Task WithoutItAFilesFitIsWrittenUntilTheFinishChanges(string release, Engine engine)
    {
        using EnginePage page = await project.Open(chromium, engine, release);
        string[] names = ["withoutTangents"];
        JsonNode kept = BallsFile.JsonOf(await Export(page, new { glb = Balls, names, changes = new { opacity = 1 } }));
        JsonNode fit = kept["materials"]![0]!;
        Assert.DoesNotContain("LUSTRA", kept.ToJsonString());
        Assert.Equal(
            """{"baseColorFactor":[0.1,0.8,0.1,1],"metallicFactor":0.3,"roughnessFactor":0.6}""",
            fit["pbrMetallicRoughness"]!.ToJsonString()
        );
        Assert.Equal(0.75, (double)fit["extensions"]!["KHR_materials_clearcoat"]!["clearcoatFactor"]!);

        // The paint is a red plastic of alpha 0.15, to which this adds a slope of 0.25.
        names = ["bare"];
        byte[] changed = await Export(page, new { glb = Balls, names, changes = new { roughness = 0.5 } });
        JsonNode quick = BallsFile.JsonOf(changed)["materials"]![0]!["pbrMetallicRoughness"]!;
        Assert.Equal(0.5, (double)quick["baseColorFactor"]![0]!, 0.05);
        Assert.Equal(0.05, (double)quick["baseColorFactor"]![1]!, 0.02);
        Assert.Equal(0, (double)quick["metallicFactor"]!, 0.05);
        Assert.Equal(Math.Sqrt(double.Hypot(0.15, 0.25)), (double)quick["roughnessFactor"]!, 0.03);
    }

    [Fact]
    public async Task WithoutItAQuickFitLooksLikeItsMaterial()
    {
        using EnginePage page = await project.Open(chromium);
        SphereSet metal = SphereSet.Bake(
            Material.Load("ggx:rd=0,f0=0.9/0.6/0.2,alpha=0.3").Brdf,
            new() { MaxBytes = 16384 }
        );

        // A fit has no flakes.
        var job = new
        {
            sets = (string[])[BallsFile.Paint.Base64(), metal.Base64()],
            names = (string[])["bare", "blue", "cutOut", "blended", "finished"],
            changes = new { sparkle = 0 },
            light = EngineChecks.Lamp.ToJs(),
        };
        byte[] glb = await Export(page, job);
        var (ours, fits) = (await page.DrawObjects(job), await page.DrawFile(glb, job.names, isPlain: true));
        BallsFile.AssertAlike(ours[..3], fits[..3], 38);

        // glTF mixes a metal with a plastic in another way, and its coat has one index of refraction.
        BallsFile.AssertAlike(ours[3..], fits[3..], 24);
    }

    private static async Task<byte[]> Export(EnginePage page, object job) =>
        Convert.FromBase64String(await page.Page.EvaluateAsync<string>("job => exportObjects(job)", job));
}
