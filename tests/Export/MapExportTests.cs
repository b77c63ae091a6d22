using Lustra.Export;
using Lustra.Imaging;

namespace Lustra.Tests.Export;

public class MapExportTests : ScratchTest
{
    [Fact]
    public void NestedBlendsBecomeFourLayersUnderOneMask()
    {
        Material material = Material.Load(
            Mapped.Write(
                Folder,
                "blend",
                "lambert:albedo=0.1",
                "lambert:albedo=0.3",
                "lambert:albedo=0.5",
                "lambert:albedo=0.9"
            )
        );
        MappedSurface surface = MappedSurface.From(material)!;
        SurfaceMap mask = surface["mask"]!;
        Assert.Equal((288, 192, 1f, 2f), (mask.Width, mask.Height, mask.Repeat, surface["normal"]!.Repeat));
        Assert.Empty(surface.Warnings);

        Vector3 up = Vector3.UnitZ;
        Assert.All(((int X, int Y)[])[(5, 9), (100, 30), (250, 170), (40, 120), (170, 80)], texel =>
        {
            Vector3 others = mask[texel.X, texel.Y].ToVector4().AsVector3();
            float[] shares = [1 - Vector3.Sum(others), others.X, others.Y, others.Z];
            var flat = new BrdfAtUv(
                material.Brdf,
                new((texel.X + 0.5f) / 288, 1 - ((texel.Y + 0.5f) / 192)),
                isFlat: true
            );
            Close.To(
                flat.Evaluate(up, up).G,
                surface.Layers.Zip(shares, (layer, share) => layer.Evaluate(up, up).G * share).Sum(),
                0,
                0.002
            );
        });
    }

    [Fact]
    public void AMirrorIsALayerLikeAnyOther() =>
        Assert.Equal(
            2,
            MappedSurface.From(Material.Load(Mapped.Write(Folder, "blend", "chalk", "mirror")))!.Layers.Count
        );

    [Fact]
    public void AFolderOfMapsKeepsItsTexels()
    {
        MappedSurface surface = MappedSurface.From(Material.Load(Outside.Data("maps/factory_wall")))!;
        Assert.Equal(["basecolor", "metallic-roughness", "normal"], surface.Maps.Select(map => map.Name));
        Image source = Image.Load(Outside.Data("maps/factory_wall/factory_wall_diff_1k.jpg"));
        Assert.All(((int X, int Y)[])[(0, 0), (700, 12), (33, 1001)], texel =>
            Close.To(
                source[texel.X, texel.Y],
                Rgb.From(surface.Textures[0][texel.X, texel.Y].ToVector4()).Map(Srgb.ToLinear),
                0.005
            )
        );
        Assert.Empty(surface.Warnings);
        Assert.InRange(surface.Score, 50, 200);
    }

    [Theory]
    [InlineData("3", 4096, "")]
    [InlineData("3", 100, "maps-shrunk")]
    [InlineData("1.4142", 4096, "maps-seam")]
    public void WhatJoiningMapsLosesIsSaid(string repeat, int maxSide, string code)
    {
        Mapped.Write(Folder, "gltf");
        string path = Write(
            "two.json",
            $$"""
            {"version": 1, "model": "metallic-roughness", "base-color": "color.png",
             "roughness": {"image": "rough.png", "repeat": {{repeat}} } }
            """
        );
        Assert.Equal(
            code,
            string.Join(' ', MappedSurface.From(Material.Load(path), maxSide)!.Warnings.Select(warning => warning.Code))
        );
    }

    [Theory]
    [InlineData("ggx", "gltf", "maps-converted")]
    [InlineData("ggx", "godot", "maps-averaged")]
    [InlineData("blend", "gltf", "maps-converted")]
    [InlineData("gltf", "matcap", "matcap-follows-view")]
    [InlineData("marble", "gltf", "subsurface-dropped")]
    [InlineData("ward:rs=0.3,alpha=0.05,alpha-y=0.3+ward:rs=0.3,alpha=0.3,alpha-y=0.05", "gltf", "anisotropy-dropped")]
    [Trait(Tier.Name, Tier.Slow)]
    public void ATargetSaysWhatItCannotHold(string material, string target, string code)
    {
        material = material is "ggx" or "gltf" or "blend" ? Mapped.Write(Folder, material, "chalk", "gold") : material;
        ExportOptions options = new() { Size = target == "matcap" ? 8 : null };
        Assert.Contains(
            Exporter.Export(Material.Load(material), ExportTarget.Find(target)!, options).Warnings,
            warning => warning.Code == code
        );
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void TheLayersOfABlendCompileInOneShaderAndAreRemovedByTheNextExport()
    {
        string[] sets =
        [
            StoredFiles.PathOf("aligned-v1-lobes-v1.ktx2"),
            StoredFiles.PathOf("anisotropic-v1-taps-v1.ktx2"),
        ];
        Succeed("export", Mapped.Write(Folder, "blend", sets), "--target", "glsl", "-o", PathTo("out"));
        Assert.Equal(
            sets.Select(File.ReadAllBytes),
            "12".Select(layer => File.ReadAllBytes(PathTo($"out/layer{layer}-set.ktx2")))
        );
        string[] parts = ["layer1-set", "layer1-environment", "layer2-set", "layer2-environment", "tangent"];
        Outside.Glslang(
            Write(
                "both.frag",
                $$"""
                #version 300 es
                precision highp float;
                {{string.Concat(parts.Select(name => File.ReadAllText(PathTo($"out/{name}.glsl"))))}}
                vec3 lustraPrefiltered(vec3 direction, float roughness) { return direction; }
                uniform highp sampler3D first, second;
                in vec3 n;
                out vec3 color;
                void main()
                {
                    vec3 t = lustraGrain(n, vec4(1.0), vec2(1.0), 0.0);
                    color = layer1Shade(first, n, n, n) + layer2Shade(second, n, t, n, n)
                        + layer1Environment(n, n) + layer2Environment(n, t, n);
                }
                """
            )
        );

        Succeed("export", sets[0], "--target", "glsl", "-o", PathTo("out"));
        Assert.DoesNotContain(Directory.GetFiles(PathTo("out")).Select(Path.GetFileName), name =>
            name!.StartsWith("layer", StringComparison.Ordinal) || name.EndsWith(".png", StringComparison.Ordinal)
        );
    }
}
