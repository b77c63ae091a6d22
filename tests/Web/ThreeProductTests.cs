using Lustra.Imaging;
using Lustra.Products;

namespace Lustra.Tests.Web;

/// <summary>
/// Three's loader and materials are an outside reading of glTF, which the path tracer is held against.
/// </summary>
[Trait(Tier.Name, Tier.Slow)]
public class ThreeProductTests(Chromium chromium, WebProject project, ITestOutputHelper log)
{
    private const string Grey =
            "'pbrMetallicRoughness': {'baseColorFactor': [0.4, 0.4, 0.4, 1], 'metallicFactor': 0, "
            + "'roughnessFactor': 0.4}",
        Black =
            "'pbrMetallicRoughness': {'baseColorFactor': [0, 0, 0, 1], 'metallicFactor': 0, 'roughnessFactor': 0.4}",
        Bumps = "'normalTexture': {'index': 2, 'scale': 0.8}",
        Moved = "'extensions': {'KHR_texture_transform': {'offset': [0.2, -0.3], 'rotation': 0.4, 'scale': [1.5, 2]}}";

    private static readonly Dictionary<string, string> Materials = new()
    {
        ["transform"] = $"'pbrMetallicRoughness': {{'metallicFactor': 0, 'baseColorTexture': {{'index': 0, {Moved}}}}}",
        ["sampler"] = $"'pbrMetallicRoughness': {{'metallicFactor': 0, 'baseColorTexture': {{'index': 4, {Moved}}}}}",
        ["second UVs"] =
            "'pbrMetallicRoughness': {'baseColorFactor': [0.5, 0.3, 0.1, 1], "
            + "'metallicRoughnessTexture': {'index': 1, 'texCoord': 1}}",
        ["vertex colours"] = Grey,
        ["normals"] = $"{Grey}, {Bumps}",
        ["mirrored normals"] = $"{Grey}, {Bumps}",
        ["normals from behind"] = $"{Grey}, {Bumps}, 'doubleSided': true",
        ["normals on second UVs"] = $"{Grey}, 'normalTexture': {{'index': 2, 'texCoord': 1}}",
        ["emission"] = Layered(
            $"{Grey}, 'emissiveFactor': [0.2, 0.3, 0.4], 'emissiveTexture': {{'index': 0}}",
            "emissive_strength",
            "'emissiveStrength': 2"
        ),
        ["unlit"] = Layered(
            $"'pbrMetallicRoughness': {{'baseColorTexture': {{'index': 0}}}}",
            "unlit",
            ""
        ),
        ["coat"] = Layered(
            $"{Grey}, {Bumps}",
            "clearcoat",
            "'clearcoatFactor': 1, 'clearcoatTexture': {'index': 1}, 'clearcoatRoughnessFactor': 0.25"
        ),
        ["specular"] = Layered(
            Black,
            "specular",
            "'specularTexture': {'index': 1}, 'specularColorFactor': [3, 1, 0.2]"
        ),
        ["sheen"] = Layered(
            Grey,
            "sheen",
            "'sheenColorFactor': [1, 1, 1], 'sheenColorTexture': {'index': 0}, 'sheenRoughnessFactor': 0.7"
        ),
        ["iridescence"] = Layered(
            Black,
            "iridescence",
            "'iridescenceFactor': 1, 'iridescenceIor': 2, 'iridescenceThicknessTexture': {'index': 1}"
        ),
        ["anisotropy"] = Layered(
            Black,
            "anisotropy",
            "'anisotropyStrength': 0.8, 'anisotropyRotation': 0.5, 'anisotropyTexture': {'index': 2}"
        ),
    };

    public static TheoryData<string> Features => [.. Materials.Keys];

    // The same picture without the feature must be far off, or the score would say nothing of it.
    [Theory]
    [MemberData(nameof(Features))]
    public async Task AModelsOwnMaterialIsTracedAsThreeDrawsIt(string feature)
    {
        var model = new TestModel($"{{{Materials[feature]}}}");
        if (feature == "vertex colours")
        {
            model.Attribute("COLOR_0", model.Colors);
        }

        // Without tangents, three turns a grain the other way.
        if (feature == "anisotropy")
        {
            model.Attribute("TANGENT", model.Tangents);
        }

        model.Root["nodes"]![0]!["scale"] = new System.Text.Json.Nodes.JsonArray(
            feature == "mirrored normals" ? -1 : 1,
            1,
            1
        );
        string bare = Materials[feature].StartsWith(Black, StringComparison.Ordinal) ? Black : Grey;
        float azimuth = feature == "normals from behind" ? 170 : 10;
        ProductProbe ProbeOf(TestModel one) => new(one.Load(), 64, sky: null, samples: 1, azimuth);

        using EnginePage page = await project.Open(chromium);
        ProductProbe probe = ProbeOf(model);
        Image drawn = await probe.Draw(page.Page, sky: null, isPlain: true);
        double score = probe.Score(probe.Trace(), drawn),
            without = probe.Score(ProbeOf(new($"{{{bare}}}")).Trace(), drawn);
        log.WriteLine($"{score:F1} and {without:F1} dB");
        Assert.InRange(score, Math.Max(36, without + 5), 200);
    }

    [Fact]
    public async Task TheShoesAssignedPartsMatchThePathTracerUnderASunnySky()
    {
        using EnginePage page = await project.Open(chromium);
        await page.LoadSky("sunrise");
        Product shoe = Product.Load(Outside.Data("products/shoe/shoe.gltf"))
            .Assign("mesh", new(Outside.Rgl("cc_green_malachite"), "film"))
            .Assign("stripes", Material.Load("finish:base=gold,roughen=0.1"));
        var probe = new ProductProbe(shoe, 256, Prepared.Sky("sunrise"), samples: 64);
        Image traced = probe.Trace();
        double score = probe.Score(traced, await probe.Draw(page.Page, "sunrise")),
            ofFit = probe.Score(traced, await probe.Draw(page.Page, "sunrise", isPlain: true));
        log.WriteLine($"{score:F1} and {ofFit:F1} dB");
        Assert.InRange(score, Math.Max(33, ofFit + 6), 100);
    }

    private static string Layered(string core, string name, string fields) =>
        $"{core}, 'extensions': {{'KHR_materials_{name}': {{{fields}}}}}";
}
