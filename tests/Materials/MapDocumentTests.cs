namespace Lustra.Tests.Materials;

/// <summary>A glTF scene or a U3M fabric beside its maps.</summary>
public class MapDocumentTests : MapPackTest
{
    private const string Textured = """
        "baseColorTexture": {"index": 0}, "metallicRoughnessTexture": {"index": 1}
        """;

    public MapDocumentTests()
    {
        Color("textures/0 a.png");
        Map("textures/1.png", 255, 102, 204, 153);
        Map("textures/T_a_N.png", 128, 180, 243);
    }

    [Theory]
    [InlineData("", $"base-color={OrangeText},roughness=0.4,metallic=0.8")]
    [InlineData(""", "metallicFactor": 0""", $"base-color={OrangeText},roughness=0.4")]
    [InlineData(
        """, "baseColorFactor": [0.5, 1, 0, 1], "roughnessFactor": 0.5, "metallicFactor": 0.25""",
        "base-color=0.28879/0.18782/0,roughness=0.2,metallic=0.2"
    )]
    public void GltfGivesTheRolesTheChannelsAndTheFactors(string factors, string keys)
    {
        Gltf($$"""{"pbrMetallicRoughness": { {{Textured}} {{factors}} } }""");
        Assert.True(MaterialFormat.LooksLikeMaterial(Folder));
        AssertIs($"metallic-roughness:{keys}", Material.Load(Folder));
        AssertIs($"metallic-roughness:{keys}", Material.Load(PathTo("textures")));

        Material.Load(Folder).Save(PathTo("saved.json"));
        AssertIs($"metallic-roughness:{keys}", Material.Load(PathTo("saved.json")));
    }

    [Fact]
    public void GltfsNormalsAreOpenGlsWhateverTheirName()
    {
        Gltf(
            """
            {"normalTexture": {"index": 2, "scale": 0.5, "extensions": {"KHR_texture_transform": {"scale": [4, 4]}}}}
            """
        );
        var json = Material.Load(Folder).ToJson()!;
        Assert.Equal(
            ("opengl", 0.5, 4),
            ((string?)json["convention"], (double)json["strength"]!, (double)json["repeat"]!)
        );

        // glTF's defaults are a white, rough metal.
        AssertIs("metallic-roughness:base-color=1,roughness=1,metallic=1", Material.Load(Folder));
    }

    [Fact]
    public void GltfsSpecularGlossinessIsReadAndItsOtherLobesAreNamed()
    {
        Gltf(
            """
            {"extensions": {"KHR_materials_sheen": {}, "KHR_materials_pbrSpecularGlossiness": {
                "diffuseFactor": [0, 0, 0, 1], "specularGlossinessTexture": {"index": 1}, "glossinessFactor": 0.5}}}
            """
        );
        Material material = Material.Load(Folder);
        AssertIs("ggx:rd=0,f0=1/0.13287/0.60383,alpha=0.49", material);
        Assert.Contains(material.Warnings, warning => warning.Message.Contains("has KHR_materials_sheen, which"));
    }

    [Fact]
    public void OfAScenesMaterialsTheOneWithTheMapsIsRead()
    {
        string Named(string name, double metallic) =>
            $$"""{"name": "{{name}}", "pbrMetallicRoughness": { {{Textured}}, "metallicFactor": {{metallic}} } }""";

        Gltf($$"""{"name": "caps"}, {{Named("laces", 0)}}, {{Named("sole", 0)}}""");
        AssertIs($"metallic-roughness:base-color={OrangeText},roughness=0.4", Material.Load(Folder));
        Gltf($"{Named("laces", 0)}, {Named("buckle", 1)}");
        Refuse("several materials: 'laces' and 'buckle'", "info", Folder);
        AssertIs(
            $"metallic-roughness:base-color={OrangeText},roughness=0.4,metallic=0.8",
            Material.Load(Folder, new() { Maps = "buckle" })
        );
    }

    [Fact]
    public void AConvertedImageIsFoundAndALostOneOrABrokenSceneIsRefused()
    {
        Gltf($$"""{"pbrMetallicRoughness": { {{Textured}} } }""");
        File.Delete(PathTo("textures/0 a.png"));
        Refuse("scene.gltf: its image 'textures/0 a.png' is not among the maps", "info", Folder);
        Color("0 A.tga");
        AssertIs($"metallic-roughness:base-color={OrangeText},roughness=0.4,metallic=0.8", Material.Load(Folder));
        Write("scene.gltf", """{"materials": [""");
        Refuse("scene.gltf", "info", Folder);
    }

    [Theory]
    [InlineData("1.0", """ "mode": "add", "factor": {"r": 1, "g": 1, "b": 1} """, OrangeText)]
    [InlineData("1.1", """ "mode": "multiply", "factor": {"r": 0.5, "g": 1, "b": 0} """, "0.28879/0.18782/0")]
    [InlineData("1.1", """ "mode": "add", "factor": {"r": 0.1, "g": 0, "b": 0} """, "0.67758/0.18782/0.02122")]
    public void U3mGivesItsTexturesFactorsAndConstants(string version, string blend, string color)
    {
        Grey("textures/2.png", 102);
        string path = Write(
            "Twill.u3m",
            $$"""
            {"schema": "{{version}}", "material": {"name": "Twill",
                "front": {
                    "basecolor": {"texture": { {{blend}}, "image": {"path": "textures\\0 a.png"} } },
                    "roughness": {"constant": 0,
                        "texture": {"factor": 0.5, "offset": 0.1, "image": {"path": "textures/2.png"} } },
                    "metalness": {"constant": 0.25, "texture": null} },
                "back": {"basecolor": {"constant": {"r": 0.2, "g": 0.2, "b": 0.2} },
                    "roughness": {"constant": 0.9} } } }
            """
        );
        AssertIs($"metallic-roughness:base-color={color},roughness=0.3,metallic=0.25", Material.Load(Folder));
        AssertIs($"metallic-roughness:base-color={color},roughness=0.3,metallic=0.25", Material.Load(path));
        AssertIs("metallic-roughness:base-color=0.033105,roughness=0.9", Material.Load(path, new() { Maps = "back" }));
    }

    private void Gltf(string materials) =>
        Write(
            "scene.gltf",
            $$"""
            {"asset": {"version": "2.0"}, "materials": [{{materials}}],
             "images": [{"uri": "textures/0%20a.png"}, {"uri": "./textures/1.png"}, {"uri": "textures/T_a_N.png"}],
             "textures": [{"source": 0}, {"source": 1}, {"source": 2}]}
            """
        );
}
