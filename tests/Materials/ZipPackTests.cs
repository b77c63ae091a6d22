namespace Lustra.Tests.Materials;

public class ZipPackTests : MapPackTest
{
    private const string Expected = $"metallic-roughness:base-color={OrangeText},roughness=0.4";

    [Theory]
    [InlineData("")]
    [InlineData("./")]
    [InlineData("Brass/maps/")]
    [InlineData(@"Brass\textures\")]
    public void AZipIsReadAsItsFolderWouldBe(string place)
    {
        string zip = Zip(
            "brass.zip",
            ($"{place}Brass_Color.png", Color("in/c.png")),
            ($"{place}Brass_Roughness.png", Grey("in/r.png", 102)),
            ("__MACOSX/._Brass_Color.png", Write("in/junk", "junk"))
        );
        Directory.Delete(PathTo("in"), recursive: true);
        Material material = Material.Load(zip);
        AssertIs(Expected, material);
        Assert.Equal(("brass", "maps", zip), (material.Name, material.Kind, Assert.Single(material.Files)));
        Assert.Equal([zip], Directory.GetFileSystemEntries(Folder));

        // As the viewer edits it, as an upload, and as JSON that points into the zip.
        AssertIs(
            Expected,
            Material.FromJson(
                material.ToJson()!,
                options: new() { Folder = material.Folder, AllowedFiles = material.Files }
            )
        );
        AssertIs(Expected, Material.Load(new MemoryStream(File.ReadAllBytes(zip))));
        material.Save(PathTo("saved.json"));
        AssertIs(Expected, Material.Load(PathTo("saved.json")));
    }

    [Fact]
    public void OfSeveralFoldersTheUserChooses()
    {
        string zip = Zip(
            "two.zip",
            ("ash/color.png", Grey("a.png", 0)),
            ("oak/color.png", Color("c.png")),
            ("oak/rough.png", Grey("r.png", 102))
        );
        Refuse("several materials: 'ash' and 'oak'", "info", zip);
        AssertIs(Expected, Material.Load(zip, new() { Maps = "oak" }));
        AssertIs(Expected, Material.Load(Path.Combine(zip, "oak")));
    }

    [Fact]
    public void NoPathLeavesAZip()
    {
        string outside = Color("secret.png");
        Refuse("leads out of the zip", "info", Zip("up.zip", ("../a_color.png", outside)));
        string model = Write("model.txt", """{"model": "lambert", "albedo": "../secret.png"}""");
        Refuse("leads out of the zip", "info", Path.Combine(Zip("model.zip", ("a.json", model)), "a.json"));
        foreach (var (number, uri) in ((string[])["../secret.png", outside.Replace('\\', '/')]).Index())
        {
            string scene = Write(
                "scene.txt",
                $$"""
                {"images": [{"uri": "{{uri}}"}, {"uri": "n.png"}], "textures": [{"source": 0}, {"source": 1}],
                 "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0} },
                     "normalTexture": {"index": 1} }]}
                """
            );
            Refuse("is not among the maps", "info", Zip($"{number}.zip", ("a.gltf", scene), ("n.png", outside)));
        }
    }

    [Fact]
    public void ADamagedZipIsRefusedBeforeMemoryIsTaken()
    {
        byte[] whole = File.ReadAllBytes(Zip("a.zip", ("a_color.tga", Color("c.tga"))));
        int entry = whole.AsSpan().IndexOf("PK\u0001\u0002"u8);
        string Changed(int place, params byte[] bytes) =>
            Write("b.zip", [.. whole[..place], .. bytes, .. whole[(place + bytes.Length)..]]);

        Refuse("claims 1056964608 bytes, which it cannot hold", "info", Changed(entry + 24, 0, 0, 0, 63));
        Refuse("fails its checksum", "info", Changed(entry - 1, 77));
        Refuse("a zip with a password", "info", Changed(entry + 8, 1));
        Refuse("not valid zip", "info", Write("b.zip", whole[..entry]));
        Refuse("the zip holds no maps", "info", Zip("c.zip", ("notes.txt", PathTo("c.tga"))));
    }
}
