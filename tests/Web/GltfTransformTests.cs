using System.Text.Json.Nodes;

namespace Lustra.Tests.Web;

/// <summary>The extension for glTF-Transform, in Node.js.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class GltfTransformTests(Chromium chromium, WebProject project) : ScratchTest
{
    private byte[] Balls => BallsFile.Bytes(project, Folder);

    [Fact]
    public void ReadingAndWritingChangesNoMaterial()
    {
        static IEnumerable<string> Materials(byte[] glb) =>
            BallsFile
                .JsonOf(glb)["materials"]!.AsArray()
                .Select(it => $"{it!["name"]} {it["extensions"]?[BallsFile.Extension]?.AsObject().Count}");
        Assert.Equal(Materials(Balls), Materials(Optimised("")));

        string package = Path.Combine(Outside.Repository, "web/dist/gltf-transform/index.js");
        Assert.DoesNotContain("from \"three", File.ReadAllText(package));
    }

    [Fact]
    public async Task AnOptimisedFileLooksTheSameInEachVariant()
    {
        byte[] glb = Optimised("dedup palette flatten join weld prune dedup textureCompress");
        JsonNode json = BallsFile.JsonOf(glb);
        Assert.Contains("PaletteMaterial", json["materials"]!.ToJsonString());
        Assert.All(json["images"]!.AsArray(), image => Assert.Equal("image/webp", (string)image!["mimeType"]!));
        Assert.Equal(2, json["extensions"]![BallsFile.Extension]!["sets"]!.AsArray().Count);
        Assert.All([BallsFile.Paint, BallsFile.Grain], set => Assert.True(glb.AsSpan().IndexOf(set.ToBytes()) > 0));
        Assert.Contains("TANGENT", json["meshes"]!.ToJsonString());
        BallsFile.AssertValid(PathTo("out.glb"));

        using EnginePage page = await project.Open(chromium);
        foreach (
            var (variant, balls) in ((string?, string)[])
                [
                    (null, "finished cutOut blended withTangents withoutTangents bare blue otherSet"),
                    ("first", "leftTwin"),
                    ("second", "leftTwin rightTwin"),
                ]
        )
        {
            string[] names = balls.Split(' ');
            BallsFile.AssertAlike(
                await page.DrawFile(Balls, names, ambient: 1, variant),
                await page.DrawFile(glb, names, ambient: 1, variant),
                50
            );
        }
    }

    private byte[] Optimised(string functions)
    {
        string[] names = functions.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        project.RunInNode("optimise.mjs", [Write("in.glb", Balls), PathTo("out.glb"), .. names]);
        return File.ReadAllBytes(PathTo("out.glb"));
    }
}
