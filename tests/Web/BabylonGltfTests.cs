using System.Text.Json;
using System.Text.Json.Nodes;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

/// <summary>The Babylon.js package's extension for the glTF loader.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class BabylonGltfTests(Chromium chromium, WebProject project, ITestOutputHelper log) : ScratchTest
{
    // A standard fit that is nothing like any set.
    private const string Fit = """
        "KHR_materials_clearcoat": {"clearcoatFactor": 1}, "KHR_materials_sheen": {"sheenColorFactor": [0, 1, 0]}
        """;

    private static readonly double[] HeadOn = [0, 0, 1, 0];

    [Fact]
    public async Task AFileIsDrawnAsItsSpecificationSays()
    {
        IPage page = await Open(usesWebGpu: false);
        await TheGrainFollowsTheMesh(page);
        await AlphaAndEmissionRemain(page);
        await OcclusionAndTheBackRemain(page);
        await VariantsShareSetsAndFallBack(page);
        await WhatIsUnknownFallsBackAndWhatIsBrokenIsNamed(page);
        await AnExportIsDrawnAsTheRendererDrawsIt(page);
        await page.CloseAsync();
    }

    [Fact]
    public async Task TheRulesOfAlphaHoldOnWebGpu()
    {
        IPage page = await Open(usesWebGpu: true);
        await AlphaAndEmissionRemain(page, "MASK");
        await page.CloseAsync();
    }

    private static string Measured(string ours, string more = "", string extensions = "") =>
        $$"""
            { {{more}} "extensions": { {{extensions}} {{Fit}}, "LUSTRA_materials_sphere_set": { {{ours}} } } }
            """;

    private static Task<JsonElement> Load(IPage page, object job, params string[] materials)
    {
        JsonNode whole = JsonSerializer.SerializeToNode(job)!;
        whole["materials"] = JsonNode.Parse($"[{string.Join(',', materials)}]");
        return page.EvaluateAsync<JsonElement>("job => drawGltf(JSON.parse(job))", whole.ToJsonString());
    }

    private static Image[] Frames(JsonElement result) =>
        [.. result.GetProperty("frames").EnumerateArray().Select(frame => Pictures.FromGl(frame.GetString()!))];

    private static async Task<Image> Draw(IPage page, object job, params string[] materials) =>
        Frames(await Load(page, job, materials))[0];

    private static async Task VariantsShareSetsAndFallBack(IPage page)
    {
        string[] sets = [EngineChecks.White.Base64()];
        JsonElement result = await Load(
            page,
            new { sets, light = HeadOn, variants = (string?[])["blue", "standard", "elsewhere", "blue", null] },
            Measured(""" "sets": [0] """),
            Measured(""" "sets": [0], "colorFactor": [0, 0, 0.5] """, """ "name": "blue", """),
            """{"name": "standard", "pbrMetallicRoughness": {"metallicFactor": 0}}""",
            Measured(""" "sets": [0], "colorFactor": [0, 1, 0] """, """ "name": "elsewhere", """)
        );
        Assert.Equal(1, result.GetProperty("setCount").GetInt32());
        Assert.Equal(["blue", "standard", "elsewhere"], result.GetProperty("names").Deserialize<string[]>()!);

        // The standard material has the vertex colours.
        Rgb[] expected = [new(0, 0, 0.5f), new(1, 0, 0), new(1), new(0, 0, 0.5f), new(1)];
        Assert.All(expected.Zip(Frames(result)), pair => Close.To(pair.First, pair.Second[32, 32], 0, 0.06));
    }

    private static async Task WhatIsUnknownFallsBackAndWhatIsBrokenIsNamed(IPage page)
    {
        string[] sets = [EngineChecks.White.Base64()];
        const string standard = """
            {"pbrMetallicRoughness": {"metallicFactor": 0}, "extensions": {"LUSTRA_materials_sphere_set": {"sets": 7}}}
            """;
        Image later = await Draw(page, new { sets, light = HeadOn, version = 2 }, standard);
        Close.To(new(1, 0, 0), later[32, 32], 0, 0.06);

        async Task<string> Complaint(object job, string material) =>
            (await Assert.ThrowsAsync<PlaywrightException>(() => Load(page, job, material))).Message;
        Assert.Contains("'sets' must be", await Complaint(new { sets }, standard));
        sets = ["AAAA"];
        Assert.Contains("sphere_set/sets/0: ", await Complaint(new { sets }, Measured(""" "sets": [0] """)));
    }

    // Two sets under a mask, a normal map and a finish of maps, none of which is the same in a mirror.
    private async Task AnExportIsDrawnAsTheRendererDrawsIt(IPage page)
    {
        Mapped.Write(
            Folder,
            "blend",
            Path.Combine(Outside.Repository, "tests/stored/aligned-v2-lobes-v2.ktx2"),
            Path.Combine(Outside.Repository, "tests/stored/anisotropic-v1-taps-v2.ktx2")
        );
        string source = Write(
            "finished.json",
            """
            {"version": 1, "model": "finish", "base": "blend.json", "color": "color.png",
             "roughen": {"image": "rough.png", "black": 0, "white": 0.2},
             "coat": {"image": "masks.png", "channel": "g"}, "coat-roughness": "rough.png",
             "coat-normals": "normal.png"}
            """
        );
        Succeed("export", source, "--mesh", "sphere", "--target", "gltf", "-o", PathTo("out"));
        string glb = Convert.ToBase64String(File.ReadAllBytes(PathTo("out/material.glb")));
        Image truth = Mapped.Render(Material.Load(source), 40, 130);
        double[] light = Directions.FromDegrees(40, 130).ToJs();
        foreach (bool isRightHanded in (bool[])[false, true])
        {
            JsonElement result = await Load(page, new { glb, light, isRightHanded, side = Mapped.Side });
            double score = EnvironmentScore.Measure(truth, Frames(result)[0]);
            log.WriteLine($"{score:F1} dB");
            Assert.Equal(2, result.GetProperty("setCount").GetInt32());
            Assert.InRange(score, 36, 100);
        }
    }

    private async Task TheGrainFollowsTheMesh(IPage page)
    {
        SphereSet letter = Grained.Set(Grained.Letter);
        string[] sets = [letter.Base64()];
        double[] light = EngineChecks.Lamp.ToJs();
        string material = Measured(
            """ "sets": [0], "anisotropyRotation": 0.5 """,
            """ "pbrMetallicRoughness": {"baseColorFactor": [0, 0, 1, 1], "roughnessFactor": 0.7}, """
        );

        // Upside down, the tangent points the other way. In a mirror it does too, and the bitangent stays.
        object upsideDown = new { rotation = (int[])[0, 0, 1, 0] },
            mirrored = new { scale = (int[])[-1, 1, 1] };
        foreach (
            var (isRightHanded, dropped, node, isSkinned, degrees) in ((bool, string[], object, bool, float)[])
                [
                    (false, [], new { }, false, 28.648f),
                    (false, ["TANGENT"], new { }, false, 28.648f),
                    (false, [], mirrored, false, 180 - 28.648f),
                    (true, ["TANGENT"], mirrored, false, 180 - 28.648f),
                    (true, [], upsideDown, true, 180 + 28.648f),
                ]
        )
        {
            var job = new { sets, light, isRightHanded, dropped, node, isSkinned, isCloned = isRightHanded };
            double score = EngineChecks.LampScore(Grained.Turned(letter, degrees), await Draw(page, job, material));
            log.WriteLine($"{score:F1} dB");
            Assert.True(score > 45, $"{JsonSerializer.Serialize(job with { sets = [] })} scores {score:F1} dB");
        }
    }

    // The base colour is red, and clear on its left half, which its transform brings to the ball's right. The
    // finish's colour is green and nearly clear.
    private async Task AlphaAndEmissionRemain(IPage page, string modes = "MASK BLEND")
    {
        string[] sets = [EngineChecks.White.Base64()],
            images = [Png(x => x < 0.5f ? default : new(1, 0, 0, 1)), Png(_ => new(0, 0.2f, 0, 0.2f))];
        foreach (string mode in modes.Split(' '))
        {
            string material = Measured(
                """ "sets": [0], "colorTexture": {"index": 1} """,
                $$"""
                "alphaMode": "{{mode}}", "emissiveFactor": [0, 0, 0.125], "pbrMetallicRoughness": {
                    "baseColorFactor": [1, 0, 0, 0.75],
                    "baseColorTexture": {"index": 0, "extensions": {"KHR_texture_transform": {"offset": [0.5, 0]} } }
                },
                """,
                """ "KHR_materials_emissive_strength": {"emissiveStrength": 4}, """
            );
            Image frame = await Draw(page, new { sets, images, light = HeadOn, isCloned = true }, material);
            float cover = mode == "MASK" ? 1 : 0.75f;
            Close.To(new Rgb(0, 0.97f, 0.5f) * cover, frame[24, 32], 0, 0.03, mode);
            Close.To(new Rgb(0), frame[40, 32], 0, 0.01, mode);
        }
    }

    private async Task OcclusionAndTheBackRemain(IPage page)
    {
        string[] sets = [EngineChecks.White.Base64()],
            images = [Png(x => new(x < 0.5f ? 0 : 1, 1, 1, 1)), Png(_ => new(0.214f, 0.214f, 1, 1))];
        string material = Measured(
            """ "sets": [0] """,
            """
            "doubleSided": true, "occlusionTexture": {"index": 0, "strength": 0.5}, "normalTexture": {"index": 1},
            """
        );
        Image ambient = await Draw(page, new { sets, images, ambient = 1 }, material);
        Close.To(new Rgb(0.5f), ambient[24, 32], 0, 0.03);
        Close.To(new Rgb(1), ambient[40, 32], 0, 0.03);
        Image inside = await Draw(page, new { sets, images, light = HeadOn, isInside = true }, material);
        Close.To(new Rgb(1), inside[32, 32], 0, 0.03);

        // Without normals a mesh is shaded flat.
        string[] dropped = ["NORMAL", "TANGENT"];
        Image flat = await Draw(page, new { sets, light = HeadOn, dropped }, Measured(""" "sets": [0] """));
        Close.To(new Rgb(1), flat[32, 32], 0, 0.03);
    }

    private string Png(Func<float, Vector4> colorAt)
    {
        var image = new Image(32, 1, hasAlpha: true) { IsDisplayReady = true };
        Enumerable.Range(0, 32).Select(x => colorAt(x / 32f)).ToArray().CopyTo(image.Data, 0);
        image.Save(PathTo("map.png"));
        return Convert.ToBase64String(File.ReadAllBytes(PathTo("map.png")));
    }

    // WebGPU is offered to files, but not to a blank page.
    private async Task<IPage> Open(bool usesWebGpu)
    {
        string bundle = project.Bundle("babylonGltf.js", WebProject.NewestBabylon);
        IPage page = await chromium.NewPage(usesMesa: !usesWebGpu);
        await page.GotoAsync(new Uri(Write("page.html", "<!doctype html>")).AbsoluteUri);
        await page.AddScriptTagAsync(new() { Url = new Uri(bundle).AbsoluteUri });
        Assert.Equal(usesWebGpu, await page.EvaluateAsync<bool>("forceWebGL => start(forceWebGL)", !usesWebGpu));
        return page;
    }
}
