using System.Text.Json.Nodes;
using Lustra.Imaging;
using Lustra.Materials.Maps;
using SixLabors.ImageSharp.PixelFormats;
using Bitmaps = SixLabors.ImageSharp.ImageExtensions;

namespace Lustra.Tests.Materials;

public class MapFolderTests : ImageTest
{
    // After each name stands what it must become: colour, roughness, gloss, metallic, specular, or a normal map in the
    // OpenGL (n) or DirectX (x) convention; or the channels of a packed map. A bare name must go unused.
    [Theory]
    [InlineData(
        "rusty_metal_diff_1k=c rusty_metal_rough_1k=r rusty_metal_nor_gl_1k=n rusty_metal_nor_dx_1k rusty_metal_ao_1k "
            + "rusty_metal"
    )]
    [InlineData("metal_plate_02_diff_2k metal_plate_02_diff_8k=c metal_plate_02_arm_2k=.rm metal_plate_02_spec_2k")]
    [InlineData("rough_wood_col_1_1k=c rough_wood_col_2_1k rough_wood_rough_1k=r rough_wood_rough_ao_1k")]
    [InlineData(
        "Metal032_2K-JPG_Color=c Metal032_2K-JPG_Metalness=m Metal032_2K-JPG_NormalDX=x Metal032 Metal032_PREVIEW"
    )]
    [InlineData(
        "Tiles07_COL_VAR1_3K=c Tiles07_COL_VAR2_3K Tiles07_GLOSS_3K=g Tiles07_REFL_3K=s Tiles07_NRM_3K "
            + "Tiles07_NRM16_3K=n"
    )]
    [InlineData(
        "MetalA_COL_1K_METALNESS=c MetalA_METALNESS_1K_METALNESS=m MetalA_COL_1K_SPECULAR MetalA_GLOSS_1K_SPECULAR"
    )]
    [InlineData("Poliigon_Rust_7184_BaseColor=c Poliigon_Rust_7184_ORM=.rm Poliigon_Rust_7184_Normal=n")]
    [InlineData(
        "vd3k_2K_Albedo=c vd3k_2K_Roughness=r vd3k_2K_Gloss vd3k_2K_Specular=s vd3k_2K_Normal_LOD0=n "
            + "vd3k_2K_Normal_LOD1 vd3k_Preview"
    )]
    [InlineData("gun_Metal_BaseColor=c gun_Metal_OcclusionRoughnessMetallic=.rm gun_Metal_Normal=x gun_Metal_Emissive")]
    [InlineData("gun_baseColor=c gun_occlusionRoughnessMetallic=.rm gun_normal=n")]
    [InlineData("gun_AlbedoTransparency=c gun_MetallicSmoothness=m..g gun_Normal=n")]
    [InlineData("gun_BaseMap=c gun_MaskMap=m..g")]
    [InlineData(
        "gun_Base_Color=c gun_Diffuse gun_Metallic=m gun_Glossiness=g gun_Normal_DirectX=x gun_Mixed_AO gun_Height"
    )]
    [InlineData("gun_BaseColor_sRGB.1001=c gun_Roughness_Raw.1001=r")]
    [InlineData("Default_albedo=c Default_metalRoughness=.rm Default_AO")]
    [InlineData("T_Metal_D=c T_Metal_N=x T_Metal_RMA=rm T_Metal_H")]
    [InlineData("T_Rock_4K_B=c T_Rock_4K_MRA=mr")]
    [InlineData("albedo_oak=c normal_oak=n roughness_oak=r color_checker")]
    [InlineData("OakAlbedo=c OakNormalMap=n OakRoughness2K=r")]
    [InlineData("a_diff=c a_nor_gl=n b_diff")]
    [InlineData("pan_color=c pan_metallic-pan_roughness=.rm")]
    [InlineData("old-pan_color-old-pan_opacity=c old-pan_ao-old-pan_roughness-old-pan_metalness=.rm")]
    [InlineData("Metal032_1K-JPG_Color=c Metal032_1K-JPG_Metalness.jpg-Metal032_1K-JPG_Roughness.jpg=.rm")]
    [InlineData("lid_baseColor=c lid_specularRoughness=r lid_metalness=m lid_specularColor")]
    [InlineData("lid_base_color=c lid_specular_roughness=r lid_base_metalness=m lid_coat_roughness")]
    [InlineData("Twill_BASE=c Twill_ROUGH=r Twill_MTL=m Twill_NRM=n Twill_ALPHA")]
    [InlineData("albedo_1=c albedo_2 roughness_2")]
    public void NamesAreReadAsToolsWriteThem(string files)
    {
        Dictionary<char, string> roles = new()
        {
            ['c'] = "color",
            ['r'] = "roughness",
            ['g'] = "gloss",
            ['m'] = "metallic",
            ['s'] = "specular",
        };
        string[][] entries = [.. files.Split(' ').Select(entry => entry.Split('='))];
        Fill([.. entries.Select(entry => entry[0])]);
        Material material = Material.Load(Folder);

        Assert.Equal(
            from entry in entries
            from part in entry.ElementAtOrDefault(1)?.Index() ?? []
            where part.Item != '.'
            let note = entry[1].Length > 1 ? $"channel {"rgba"[part.Index]}"
            : part.Item == 'n' ? "OpenGL"
            : part.Item == 'x' ? "DirectX"
            : ""
            let line = $"{entry[0]}.png {roles.GetValueOrDefault(part.Item, "normal")} {note}"
            orderby line
            select line,
            material.Maps.Select(use => $"{use.File} {use.Map} {use.Note.Split(',')[0]}").Order()
        );
        string[] unused = [.. entries.Where(entry => entry.Length == 1).Select(entry => $" {entry[0]}.png")];
        string said = string.Concat(material.Warnings.Where(w => w.Code is "images-unused" or "maps-chosen"));
        Assert.Equal(unused.Length > 0, said.Length > 0);
        Assert.All(unused, name => Assert.Contains(name, said));
    }

    [Theory]
    [InlineData("a_diff a_nor_gl b_diff b_rough", "a", "b")]
    [InlineData("color_a color_b rough_a rough_b", "a", "b")]
    [InlineData("wood_diff wood_nor_gl wood_dark_diff wood_dark_rough", "wood", "wood_dark")]
    public void OfTwoMaterialsTheUserChoosesAndTheyAreNeverMixed(string files, string first, string second)
    {
        Fill(files.Split(' '));
        Refuse(
            $"several materials: '{first}' and '{second}'. Choose one by words of its name, with --maps",
            "info",
            Folder
        );
        string[] Files(string word) =>
            [.. Material.Load(Folder, new() { Maps = word }).Maps.Select(use => use.File[..^4])];
        Assert.Equal((2, 2), (Files(first).Length, Files(second).Length));
        Assert.Equal(files.Split(' ').Order(), Files(first).Concat(Files(second)).Order());
    }

    [Theory]
    [InlineData("exr-dwaa")]
    [InlineData("gloss")]
    [InlineData("gltf-names")]
    [InlineData("metallic_roughness")]
    [InlineData("poliigon-metalness")]
    [InlineData("quixel-lod")]
    [InlineData("substance-udim")]
    [InlineData("tga")]
    [InlineData("tiff-float")]
    [InlineData("webp")]
    [InlineData("unreal-letters", "--normals", "opengl")]
    public void TheCasesDrawAsTheReferenceDoes(string name, params string[] flags)
    {
        Close.To(Draw(Case("maps/reference")), Draw(Case($"maps/{name}"), flags), 0.05, 0.01);
        Assert.Equal("", Run(["info", Case($"maps/{name}"), .. flags]).Error);
    }

    [Fact]
    public void UnrealsNormalsAreTurnedOverWithANote()
    {
        Close.To(Draw(Case("maps/reference"), "--normals", "directx"), Draw(Case("maps/unreal-letters")), 1e-3);
        Assert.Contains("--normals opengl", Run("info", Case("maps/unreal-letters")).Error);
    }

    [Fact]
    public void AittalasMapsKeepTheirNormalAndTheirHighlight()
    {
        Image ball = Draw(Case("maps/aittala"), "--light", "0");
        Assert.All(Enumerable.Range(0, 16), i => Close.To(ball[i, 5], ball[15 - i, 10], 0.02, 0.005));

        // Head-on, their pi f is diff + spec; 40 degrees off the peak, the diffuse part is nearly all.
        Brdf brdf = Material.Load(Case("maps/aittala")).Brdf;
        Close.To(new Rgb(0.9f, 0.7f, 0.55f), brdf.Evaluate(Vector3.UnitZ, Vector3.UnitZ) * MathF.PI, 0.01);
        Vector3 aside = Directions.FromDegrees(40, 0);
        Close.To(new Rgb(0.4f, 0.2f, 0.05f), brdf.Evaluate(aside, aside) * MathF.PI, 0, 0.01);
    }

    [Theory]
    [InlineData("MetallicSmoothness", "metallic-roughness:base-color=1,metallic=0.2,roughness=0.4")]
    [InlineData("SpecularSmoothness", "ggx:rd=1,f0=0.033105,alpha=0.16")]
    public void UnitysSmoothnessIsInAlpha(string name, string model)
    {
        using var packed = new SixLabors.ImageSharp.Image<Rgba32>(2, 2, new(51, 51, 51, 153));
        Bitmaps.SaveAsPng(packed, PathTo($"a_{name}.png"));
        Pictures.Paint(PathTo("a_Albedo.png"), 2, 2, (_, _) => new(1));
        Close.To(Draw(model), Draw(Folder), 1e-3);
    }

    [Fact]
    public void WordsChooseAMaterialAVariantOrATile()
    {
        string[] Files(string words) =>
            [.. Material.Load(Folder, new() { Maps = words }).Maps.Select(use => use.File[..^4])];

        Fill(
            "a_COL_VAR1_1K a_COL_VAR2_1K a_COL_VAR2_4K a_NRM_1K a_NRM_4K b_diff.1001 b_diff.1002 b_rough.1001".Split(
                ' '
            )
        );
        Assert.Matches("note: .*'a' is read, and not 'b'.*--maps", Run("info", Folder, "--maps", "a").Error);
        Assert.Equal(["a_COL_VAR2_4K", "a_NRM_4K"], Files("var2, 4k"));
        Assert.Equal(["b_diff.1002"], Files("b,1002"));
        Refuse("several UDIM tiles (1001 and 1002) are unsupported", "info", Folder, "--maps", "b");
        Refuse("no material's maps have 'c'", "info", Folder, "--maps", "c");
    }

    [Fact]
    public void InfoShowsWhichFileBecameWhichMap()
    {
        Fill("a_diff", "a_arm");
        Assert.Matches(
            @"color map +a_diff.png\nroughness map +a_arm.png \(channel g\)",
            Succeed("info", Folder).ReplaceLineEndings("\n")
        );
        Assert.Equal("a_arm.png", (string?)JsonNode.Parse(Succeed("info", Folder, "--json"))!["maps"]![2]!["file"]);
    }

    [Fact]
    public void PicturesThatOnlyMentionARoleAreNoMaterial()
    {
        Fill("color_checker", "metal_ball", "shot_a", "shot_b", "shot_c", "shot_d");
        Assert.False(MapFolder.HoldsMaps(Folder));
        Refuse("only color_checker.png, metal_ball.png", "info", Folder);
    }

    // Grey, as a map of one number is.
    private void Fill(params string[] names) =>
        Array.ForEach(names, name =>
        {
            using var grey = new SixLabors.ImageSharp.Image<Rgba32>(1, 1, new(77, 77, 77, 255));
            Bitmaps.SaveAsPng(grey, PathTo($"{name}.png"));
        });

    private Image Draw(string material, params string[] flags)
    {
        string[] light = flags.Contains("--light") ? [] : ["--light", "30,40"];
        Succeed([
            "render",
            material,
            "--probe",
            "--size",
            "16",
            "--samples",
            "64",
            "-o",
            PathTo("out.pfm"),
            .. light,
            .. flags,
        ]);
        Image image = Image.Load(PathTo("out.pfm"));
        File.Delete(PathTo("out.pfm"));
        return image;
    }
}
