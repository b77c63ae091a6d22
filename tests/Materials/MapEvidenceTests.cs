using System.Buffers.Binary;
using Lustra.Imaging;

namespace Lustra.Tests.Materials;

/// <summary>What the pixels and the headers of maps settle, where their names do not.</summary>
public class MapEvidenceTests : MapPackTest
{
    [Theory]
    [InlineData("gltf-factors", 0.594f, 0.220f, 0.060f, 0.559f)]
    [InlineData("roughness-in-green", 0.594f, 0.220f, 0.060f, 0.559f)]
    [InlineData("smoothness-in-alpha", 0.578f, 0.188f, 0.021f, 499)]
    [InlineData("joined-names", 0.572f, 0.186f, 0.021f, 5.53f)]
    [InlineData("specular-roughness", 0.572f, 0.186f, 0.021f, 5.53f)]
    [InlineData("diffuse-specular-roughness", 0.572f, 0.186f, 0.021f, 5.53f)]
    [InlineData("maps-zip.zip", 0.572f, 0.186f, 0.021f, 5.53f)]
    public void TheCasesHaveTheirAlbedoAndTheirPeak(string name, float red, float green, float blue, float peak)
    {
        Material material = Material.Load(Case($"packs/{name}"));
        Close.To(new Rgb(red, green, blue), material.Brdf.Albedo(Vector3.UnitZ), 0, 0.002);
        Close.To(peak, material.Brdf.Evaluate(Vector3.UnitZ, Vector3.UnitZ).R, 0.005);
    }

    [Theory]
    [InlineData("rough", 255, 102, 255, 255, "roughness=0.4", true)]
    [InlineData("rough", 0, 102, 0, 255, "roughness=0.4", true)]
    [InlineData("rough", 102, 0, 0, 255, "roughness=0.4", false)]
    [InlineData("rough", 102, 104, 99, 255, "roughness=0.4", false)]
    [InlineData("metallic", 255, 102, 204, 255, "roughness=0.4,metallic=0.8", true)]
    [InlineData("metallic", 255, 255, 51, 255, "metallic=0.2", true)]
    [InlineData("metallic", 204, 204, 204, 153, "roughness=0.4,metallic=0.8", true)]
    [InlineData("metallic", 204, 255, 0, 153, "roughness=0.4,metallic=0.8", true)]
    [InlineData("metallic", 204, 204, 204, 255, "metallic=0.8", false)]
    public void AMapsChannelsAreToldByItsPixels(string role, byte r, byte g, byte b, byte a, string keys, bool isSaid)
    {
        Color("oak_diff.png");
        Map($"oak_{role}.png", r, g, b, a);
        Material material = Material.Load(Folder);
        AssertIs($"metallic-roughness:base-color={OrangeText},{keys}", material);
        Assert.Equal(
            isSaid ? [true] : [],
            material.Warnings.Where(w => w.Code == "channel-chosen").Select(w => w.IsDecision)
        );
    }

    [Fact]
    public void ARoughnessMapGoesBeforeAlphaAndALostAlphaIsNoMirror()
    {
        Color("a/Pipe_Albedo.png");
        Map("a/Pipe_Metallic.png", 255, 255, 255, 230);
        Grey("a/Pipe_Roughness.png", 102);
        AssertIs($"metallic-roughness:base-color={OrangeText},metallic=1,roughness=0.4", Material.Load(PathTo("a")));

        Grey("b/Pipe_MetallicSmoothness.jpg", 255);
        Material lost = Material.Load(PathTo("b"));
        AssertIs("metallic-roughness:metallic=1,roughness=0.5", lost);
        Assert.Contains(lost.Warnings, warning => warning is { Code: "no-alpha", IsDecision: false });
    }

    // The levels 70 and 128 of sRGB are 0.061246 and 0.21586.
    [Theory]
    [InlineData(0, 200, "roughness", 102, "ggx:rd=0,f0=0.57758,alpha=0.16")]
    [InlineData(0, 200, "glossiness", 153, "ggx:rd=0,f0=0.57758,alpha=0.16")]
    [InlineData(128, 70, "glossiness", 153, "ggx:rd=0.21586,f0=0.061246,alpha=0.16")]
    [InlineData(128, 56, "roughness", 102, "metallic-roughness:base-color=0.21586,roughness=0.4")]
    [InlineData(128, 204, "roughness", 102, "ggx:rd=0.21586,f0=0.064,alpha=0.16")]
    [InlineData(0, 200, "height", 0, "ggx:rd=0,f0=0.57758,alpha=0.25")]
    public void ASpecularMapIsAReflectanceIfItCanBeOne(
        byte diffuse,
        byte specular,
        string third,
        byte level,
        string model
    )
    {
        Grey("diffuse.png", diffuse);
        Grey("specular.png", specular);
        Grey($"{third}.png", level);
        AssertIs(model, Material.Load(Folder));
    }

    [Theory]
    [InlineData("oak_diff_1k.png", "oak_diff_8k.png", "oak_diff_16k.png")]
    [InlineData("oak_diff_512.png", "oak_diff_2048.png", "oak_diff_16384.png")]
    [InlineData("2K/oak_diff.png", "4K/oak_diff.png", "16K/oak_diff.png")]
    public void OfSeveralSizesTheLargestWithinTheLimitIsRead(string small, string large, string huge)
    {
        Grey(small, 0);
        Color(large);

        // A header alone, whose checksum comes from zlib.
        byte[] header = File.ReadAllBytes(Grey(huge, 0));
        Convert.FromHexString("00004000000040000806000000a9c81084").CopyTo(header, 16);
        Assert.Equal(16384, BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(16)));
        Write(huge, header);

        Material material = Material.Load(Folder);
        Assert.Equal(large, Assert.Single(material.Maps).File);
        Assert.Contains(material.Warnings, warning => warning.IsDecision && warning.Message.Contains(huge));
        string SizeOf(string name) => name.Replace("oak_diff", "").Replace(".png", "").Trim('_', '/');
        Assert.Equal(small, Assert.Single(Material.Load(Folder, new() { Maps = SizeOf(small) }).Maps).File);
        Refuse("outside the limits", "info", Folder, "--maps", SizeOf(huge));
    }

    [Theory]
    [InlineData("a_Normal", 1, "OpenGL", true)]
    [InlineData("a_Normal", -1, "DirectX", true)]
    [InlineData("T_a_N", 1, "OpenGL", true)]
    [InlineData("a_NRM", -1, "DirectX", true)]
    [InlineData("a_nor_gl", -1, "DirectX", true)]
    [InlineData("a_nor_dx", -1, "DirectX", false)]
    public void TheCurlTellsANormalMapsConvention(string name, int green, string convention, bool isSaid)
    {
        // The slopes of a Gaussian hill, with y up the image.
        foreach (int side in (int[])[12, 200])
        {
            Normals(name, side, (x, y) => new Vector2(x, green * y) * (8 * MathF.Exp(-12 * ((x * x) + (y * y)))));
            Material material = Material.Load(Folder);
            Assert.StartsWith(convention, Assert.Single(material.Maps).Note);
            Assert.Equal(
                isSaid,
                material.Warnings.Any(warning => warning is { Code: "normals-guessed", IsDecision: true })
            );
        }
    }

    [Fact]
    public void GroovesAreRefusedOnlyIfTheConventionMatters()
    {
        Normals("a_Normal", 64, (x, _) => new(MathF.Sin(30 * x) / 2, 0));
        Assert.DoesNotContain("Normal", Run("info", Folder).Error);
        Normals("a_Normal", 64, (_, y) => new(0, MathF.Sin(30 * y) / 2));
        Refuse("Add --normals opengl, as for Blender, Unity and glTF, or --normals directx", "info", Folder);
        Assert.Contains("(DirectX)", Succeed("info", Folder, "--normals", "directx"));
    }

    [Theory]
    [InlineData("maps/factory_wall/factory_wall_nor_gl_1k.jpg")]
    [InlineData("maps/metal_plate_02/metal_plate_02_nor_gl_1k.jpg")]
    [InlineData("products/shoe/normal.jpg")]
    [Trait(Tier.Name, Tier.Slow)]
    public void RealNormalMapsAreToldEitherWayUp(string name)
    {
        Image map = Image.Load(Outside.Data(name), isData: true);
        Assert.InRange(NormalImage.LeadOfGreenUp(map), 0.05, 1);
        foreach (ref Vector4 pixel in map.Pixels)
        {
            pixel.Y = 1 - pixel.Y;
        }

        Assert.InRange(NormalImage.LeadOfGreenUp(map), -1, -0.05);
    }

    private void Normals(string name, int side, Func<float, float, Vector2> tilt) =>
        Pictures.PaintLevels(PathTo($"{name}.png"), side, side, (x, y) =>
            Rgb.From(new Vector4((Vector3.Normalize(new(tilt(x - 0.5f, 0.5f - y), 1)) + Vector3.One) / 2, 1))
        );
}
