using System.Text.RegularExpressions;
using Lustra.Analysis;
using Lustra.Cli.Viewer;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Measured;
using Lustra.Runtime;
using Lustra.SphereSets;

namespace Lustra.Tests.Export;

[Trait(Tier.Name, Tier.Slow)]
public class GlslTests(Chromium chromium) : ScratchTest
{
    // Straight ahead, straight behind, a side light and a point light.
    private static readonly Vector4[] Lights =
    [
        new(0, 0, 1, 0),
        new(0, 0, -1, 0),
        new(-0.8f, 0.5f, -0.2f, 0),
        new(2, 1, -2, 1),
    ];

    private delegate Task<Image[]> Draw(DrawCall[] calls);

    [Theory]
    [InlineData("gold", "--layout aligned", false)]
    [InlineData("chrome", "--layout aligned", true)]
    [InlineData("rgl/cc_green_malachite_rgb.bsdf", "--layout aligned", true)]
    [InlineData("rgl/chm_mint_rgb.bsdf", "--max-bytes 2700", false)]
    [InlineData("red-lacquer", "--layout classic", false)]
    [InlineData("red-lacquer", "--size 128", true)]
    [InlineData("copper", "--angles 20,70,120 --size 100 --morph full", false)]
    [InlineData("copper", "--angles 45 --size 64 --morph half", false)]
    public async Task TheExampleProgramMatchesTheLibrary(string material, string options, bool alsoInChromium)
    {
        SphereSet set = Export(material.Contains('/') ? Outside.Data(material) : material, options);
        Outside.Glslang("-l", PathTo("out/example.vert"), PathTo("out/example.frag"));
        Vector4[][] rigs = [.. Lights.Select(light => new[] { light }), Lights];
        foreach (Draw draw in alsoInChromium ? [OnMesa, InChromium] : (Draw[])[OnMesa])
        {
            await AssertMatches(draw, set, Exported(), "sphere", isOrthographic: true, rigs);
            await AssertMatches(draw, set, Exported(), "knot", isOrthographic: false, rigs);
        }
    }

    [Fact]
    public async Task TheRivalsInTheSpeedTableShadeCorrectly()
    {
        var network = (NeuralBrdf)Material.Load(Outside.Data("nbrdf/merl/gold-metallic-paint.h5")).Brdf;
        Brdf ggx = Material.Load("ggx:rd=0.3,f0=0.04,alpha=0.2").Brdf;
        var race = new ShaderRace(SphereSet.Bake(ggx), threads: 0);
        Vector4[] lights = ShaderRace.Lights[..2];
        foreach (
            var (brdf, entry) in ((Brdf, RaceEntry)[])
                [
                    (ggx, race.Ggx(new(0.3f), new(0.04f), 0.2f)),
                    (ggx, race.MerlTable(ggx)),
                    (
                        network,
                        race.Network([.. network.Layers.Select(layer => new DenseLayer(layer.Kernel, layer.Bias))])
                    ),
                ]
        )
        {
            Shader shader = new(race.Vertex, entry.Fragment, entry.Texture is { } texture ? [texture] : []);
            await AssertMatches(OnMesa, brdf, shader, "knot", isOrthographic: true, [lights], least: 40);
        }
    }

    [Theory]
    [InlineData(60, 1, 2)]
    [InlineData(150, 3, 3)]
    public async Task TwoBoundImagesMatchTheLibrary(int phi, int first, int second)
    {
        SphereSet set = Export("copper", "--angles 0,45,90,135 --size 256");
        string call = FormattableString.Invariant(
            $"lustraShadePair(first, second, radians(vec2({45 * first}, {45 * second})), normal"
        );
        string fragment = File.ReadAllText(PathTo("out/example.frag"))
            .Replace("uniform highp sampler2DArray sphereSet;", "uniform highp sampler2D first, second;")
            .Replace("lustraShade(sphereSet, normal", call);
        Shader shader = Exported() with
        {
            Fragment = fragment,
            Textures = [Rasterizer.FromReadme(PathTo("out"), first), Rasterizer.FromReadme(PathTo("out"), second)],
        };
        Vector4[] light = [Directions.FromDegrees(phi, 35).AsVector4()];
        await AssertMatches(OnMesa, set, shader, "knot", isOrthographic: true, [light]);
        await AssertMatches(InChromium, set, shader, "knot", isOrthographic: true, [light]);
    }

    [Fact]
    public void AFolderOfOtherFilesIsLeftAloneButAnExportIsReplaced()
    {
        string readme = Write("README.md", "My project");
        Refuse("holds other files", "export", "gold", "--target", "glsl", "-o", Folder);
        Assert.Equal("My project", File.ReadAllText(readme));
        Export("chalk", "--angles 0 --size 4");
        Succeed("export", "chalk", "--target", "glsl", "-o", PathTo("out"));
        Assert.Contains("sampler3D", File.ReadAllText(PathTo("out/set.glsl")));
    }

    // The library shades the very points and normals that the rasteriser made, so only the shading is compared.
    private static async Task AssertMatches(
        Draw draw,
        Brdf set,
        Shader shader,
        string meshName,
        bool isOrthographic,
        Vector4[][] rigs,
        double least = 50
    )
    {
        var mesh = Mesh.Load(meshName).ToIndexed();
        Matrix4x4 modelView =
            Matrix4x4.CreateRotationY(0.4f)
            * Matrix4x4.CreateTranslation(isOrthographic ? new(0, 0, -4) : new(1.5f, -0.5f, -4));
        Matrix4x4 projection = isOrthographic
            ? Matrix4x4.CreateOrthographic(2, 2, 1, 9)
            : Matrix4x4.CreatePerspectiveOffCenter(0.1f, 0.65f, -0.4f, 0.15f, 1, 9);
        DrawCall Call(string fragment, Vector4[] lights) =>
            new(shader.Vertex, fragment, mesh, shader.Textures,
                [
                    Uniform.Of("modelView", modelView),
                    Uniform.Of("projection", projection),
                    Uniform.Of("lights", lights),
                    new("intensities", 3, [.. lights.SelectMany(light => Enumerable.Repeat(light.W > 0 ? 4f : 1, 3))]),
                    new("isOrthographic", 0, isOrthographic ? 1 : 0),
                    new("lightCount", 0, lights.Length),
                    new("second", 0, 1),
                ]);
        DrawCall Read(string value) =>
            Call(Regex.Replace(shader.Fragment, @"\}\s*$", $"color = {value}; }}"), rigs[0]);

        string spread = set is SphereSet { Layout: SphereSetLayout.Classic } ? "spread" : "0.0";
        Image[] frames = await draw([
            Read($"vec4(normal, {spread})"),
            Read("vec4(viewPosition, 1.0)"),
            .. rigs.Select(lights => Call(shader.Fragment, lights)),
        ]);
        foreach (var (lights, shaded) in rigs.Zip(frames[2..]))
        {
            Assert.All(shaded.Data, pixel => Assert.InRange(pixel.X + pixel.Y + pixel.Z, 0, float.MaxValue));
            Image expected = new(shaded.Width, shaded.Height, hasAlpha: true);
            for (int i = 0; i < shaded.Data.Length; i++)
            {
                Vector3 normal = frames[0].Data[i].AsVector3(),
                    position = frames[1].Data[i].AsVector3(),
                    view = isOrthographic ? Vector3.UnitZ : Vector3.Normalize(-position);
                if (Vector3.Dot(normal, view) > 0)
                {
                    expected.Data[i] = Shade(set, position, normal, view, frames[0].Data[i].W, lights).ToVector4(1);
                }
                else
                {
                    // A smoothed normal that faces away has no defined colour.
                    shaded.Data[i] = default;
                }
            }

            Assert.InRange(expected.Data.Count(pixel => pixel.W > 0), 8000, 25_600);
            Assert.InRange(ImageScore.Measure(expected, shaded), least, 200);
        }
    }

    private static Rgb Shade(Brdf set, Vector3 position, Vector3 normal, Vector3 view, float spread, Vector4[] lights)
    {
        Frame frame = Frame.About(new(normal));
        return lights.Aggregate(default(Rgb), (sum, light) =>
        {
            Vector3 toLight = light.AsVector3() - (position * light.W);
            Rgb value = set.Shade(
                frame.ToLocal(new(Vector3.Normalize(toLight))),
                frame.ToLocal(new(view)),
                new() { NormalSpread = new(spread) }
            )[0];
            return sum + (value * (MathF.PI * (light.W > 0 ? 4 / toLight.LengthSquared() : 1)));
        });
    }

    private static Task<Image[]> OnMesa(DrawCall[] calls)
    {
        using SoftwareGl gl = Rasterizer.Mesa();
        return Task.FromResult(Array.ConvertAll(calls, gl.Draw));
    }

    private Task<Image[]> InChromium(DrawCall[] calls) => Rasterizer.InChromium(chromium, calls);

    private Shader Exported() =>
        new(
            File.ReadAllText(PathTo("out/example.vert")),
            File.ReadAllText(PathTo("out/example.frag")),
            [Rasterizer.FromReadme(PathTo("out"))]
        );

    private SphereSet Export(string material, string options)
    {
        Succeed(["bake", material, "-o", PathTo("set.ktx2"), .. options.Split(' ')]);
        Succeed("export", PathTo("set.ktx2"), "--target", "glsl", "-o", PathTo("out"));
        return SphereSet.Load(PathTo("set.ktx2"));
    }

    private sealed record Shader(string Vertex, string Fragment, PackedTexture[] Textures);
}
