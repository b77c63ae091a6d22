using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Lustra.Export;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.Runtime;
using Lustra.Runtime.Shaders;
using Lustra.SphereSets;

namespace Lustra.Tests.Export;

[Trait(Tier.Name, Tier.Slow)]
public class EnvironmentShaderTests : ScratchTest
{
    private const int Side = 64;
    private const string Paint = "ggx:rd=0.4/0.1/0.05,f0=0.1,alpha=0.12",
        UnderSky = "lustraUnderSky(images, filtering, normal, view, 0)";

    private static readonly Lazy<Image> UnderTurnedStudio = new(() =>
        new StoredReference(
            Material.Load(Paint),
            new()
            {
                IsProbe = true,
                Width = Side,
                Height = Side,
                Samples = 256,
                Environment = Studio,
                EnvironmentRotation = 70,
            },
            [Paint, "studio"]
        ).Get("paint-studio-turned")
    );

    /// <summary>Shared, so that it is prefiltered once.</summary>
    internal static EnvironmentMap Studio { get; } = EnvironmentMap.Load("studio");

    /// <summary>Defines <c>lustraPrefiltered</c> on a cube map alone, as an engine would.</summary>
    internal static ShaderSource PlainCube =>
        new(["sky"], ("LAST_LEVEL", 5f), ("SCALE", 1f), ("LAMP", (string[])[]), ("INTENSITY", (string[])[]));

    [Theory]
    [InlineData("--layout aligned", EnvironmentDetail.High)]
    [InlineData("--size 32", EnvironmentDetail.Best)]
    [InlineData("--max-bytes 2000", EnvironmentDetail.Low)]
    public void TheExampleProgramShowsTheSkyThatThePathTracerDoes(string options, EnvironmentDetail detail)
    {
        Succeed(["bake", Paint, "-o", PathTo("set.ktx2"), .. options.Split(' ')]);
        ExportOptions underStudio = new() { Environment = Studio, Detail = detail };
        Exporter.Export(Material.Load(PathTo("set.ktx2")), ExportTarget.Glsl, underStudio).Save(PathTo("out"));
        Outside.Glslang("-l", PathTo("out/example.vert"), PathTo("out/example.frag"));

        // The camera is turned to the left, which looks the same as the sky turned to the right.
        using SoftwareGl gl = Rasterizer.Mesa(Side);
        Image frame = gl.Draw(
            ExampleProgram.UnderSky(
                File.ReadAllText(PathTo("out/example.frag")),
                Rasterizer.FromReadme(PathTo("out")),
                SkyFromReadme(PathTo("out")),
                Matrix4x4.CreateRotationY(-70 * Directions.Degree)
            )
        );
        Assert.InRange(EnvironmentScore.Measure(UnderTurnedStudio.Value, frame), 38, 100);
    }

    [Fact]
    public void TheHlslMatchesTheLibraryAndAnOutsideParserFindsTheCubeMap()
    {
        Succeed("bake", Paint, "-o", PathTo("set.ktx2"));
        Succeed(
            "export",
            PathTo("set.ktx2"),
            "--target",
            "hlsl",
            "--env",
            "studio",
            "--detail",
            "best",
            "-o",
            PathTo("out")
        );
        JsonNode file = JsonNode.Parse(Outside.Judge("read-ktx2.js", PathTo("out/sky.ktx2")))!;
        Assert.Equal((123, 6, 0), ((int)file["vkFormat"]!, (int)file["faceCount"]!, (int)file["layerCount"]!));
        uint[][] levels =
        [
            .. file["levels"]!.AsArray().Select(level => level!.AsArray().Select(texel => (uint)texel!).ToArray()),
        ];
        PackedTexture sky = new((int)file["pixelWidth"]!, (int)file["pixelHeight"]!, 0, 0, levels, faces: 6);

        string hlsl = string.Concat(
            ((string[])["set", "environment", "blurred", "sky", "under-sky"]).Select(name =>
                File.ReadAllText(PathTo($"out/{name}.hlsl"))
            )
        );
        using SoftwareGl gl = Rasterizer.Mesa(Side);
        var set = SphereSet.Load(PathTo("set.ktx2"));
        string fragment = Rasterizer.FromHlsl(Folder, hlsl + HlslMain(Side, UnderSky));
        Image frame = gl.Draw(Rasterizer.UnderSky(fragment, set.BlurredTexture, sky)),
            expected = RealTimeProbe.Render(set, Studio, Side, EnvironmentDetail.Best);
        Assert.InRange(EnvironmentScore.Measure(expected, frame), 50, 200);
    }

    [Theory]
    [InlineData("low", 4)]
    [InlineData("high", 8)]
    [InlineData("best", 24)]
    public void AnEnginesOwnLookUpIsCalledWithUnitVectorsAndNoMoreOftenThanPromised(string detail, int most)
    {
        Prepared.Set("cc_green_malachite").Save(PathTo("set.ktx2"));
        Succeed("export", PathTo("set.ktx2"), "--target", "glsl", "--detail", detail, "-o", PathTo("out"));
        Assert.DoesNotContain("lustraSky", File.ReadAllText(PathTo("out/example.frag")));
        string fragment = $$"""
            #version 300 es
            precision highp float;
            {{File.ReadAllText(PathTo("out/environment.glsl"))}}
            out vec4 color;
            vec3 seen = vec3(0.0);
            vec3 lustraPrefiltered(vec3 direction, float roughness)
            {
                seen += vec3(1.0, abs(length(direction) - 1.0), abs(roughness - clamp(roughness, 0.0, 1.0)));
                return vec3(1.0);
            }
            void main()
            {
                float albedo = lustraEnvironment(normalize(vec3(gl_FragCoord.xy - 0.5, 9.0)), vec3(0.0, 0.0, 1.0)).g;
                color = vec4(seen, albedo);
            }
            """;
        using SoftwareGl gl = Rasterizer.Mesa(Side);
        Assert.All(gl.Draw(Rasterizer.WholeFrame(fragment)).Data, seen =>
            Assert.True(seen.X > most / 2 && seen.X <= most && seen.Y < 1e-4 && seen.Z == 0 && seen.W > 0.05, $"{seen}")
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e6f)]
    public void ThePrefilteredSkyKeepsItsSunAndClipsNothing(float gain)
    {
        Image image = EnvironmentMap.Load("sky").ToImage();
        var whole = new PrefilteredEnvironment(EnvironmentMap.FromImage(image), threads: 0);
        Vector4[] bright = Array.ConvertAll(image.Data, pixel => pixel * gain);
        ExportResult export = Exporter.Export(
            Material.Load(StoredFiles.PathOf("aligned-v2-lobes-v2.ktx2")),
            ExportTarget.Glsl,
            new() { Environment = EnvironmentMap.FromImage(Image.FromPixels(image.Width, image.Height, bright)) }
        );
        Assert.Contains("lustraSkyLamp(vec4(", export["sky.glsl"].ReadText());

        // Each column has a roughness, and the rows run up the meridian of the sun.
        string fragment = $$"""
            #version 300 es
            precision highp float;
            {{export["sky.glsl"].ReadText()}}
            out vec4 color;
            void main()
            {
                vec2 p = gl_FragCoord.xy / {{Side}}.0;
                vec3 direction = vec3(-0.766 * cos(1.5 * p.y), sin(1.5 * p.y), 0.6428 * cos(1.5 * p.y));
                color = vec4(lustraPrefiltered(direction, p.x), 1.0);
            }
            """;
        using SoftwareGl gl = Rasterizer.Mesa(Side);
        Image frame = gl.Draw(Rasterizer.WholeFrame(fragment, export["sky.ktx2"].Texture!));
        foreach (int x in (int[])[0, 5, 12, 20, 32, 45, 63])
        {
            Rgb[] expected = new Rgb[Side],
                drawn = new Rgb[Side];
            for (int y = 0; y < Side; y++)
            {
                var (sin, cos) = MathF.SinCos(1.5f * (y + 0.5f) / Side);
                expected[y] = whole.Radiance(new(-0.766f * cos, sin, 0.6428f * cos), (x + 0.5f) / Side);
                drawn[y] = frame[x, Side - 1 - y] / gain;
            }

            Close.To(expected.Sum(pixel => pixel.G), drawn.Sum(pixel => pixel.G), 0.15, 0, $"column {x}");
            Close.To(expected[^1], drawn[^1], 0.1, 0, $"column {x}");
        }
    }

    [Fact]
    public void WhatAnExportAddsIsSaid()
    {
        string old = Path.Combine(Outside.Repository, "tests/stored/aligned-v1.ktx2");
        string warnings = Run("export", old, "--target", "glsl", "-o", PathTo("glsl")).Error;
        Assert.Contains("one is fitted to its texels", warnings);
        Assert.Equal(File.ReadAllBytes(old), File.ReadAllBytes(PathTo("glsl/set.ktx2")));
        Refuse(
            "--detail belongs to --target glsl or hlsl",
            "export",
            old,
            "--target",
            "godot",
            "--detail",
            "low",
            "-o",
            PathTo("godot")
        );

        Outside.RequireWebBuild();
        Assert.Contains("set.ktx2 grows", Run("export", old, "--target", "three", "-o", PathTo("three")).Error);
        SphereSet exported = SphereSet.Load(PathTo("three/set.ktx2"));
        Assert.NotNull(exported.Table);
        Assert.Equal(File.ReadAllBytes(old), exported.With(null).ToBytes());
    }

    internal static string HlslMain(int side, string call = "lustraEnvironment(normal, view)") =>
        $$"""
            Texture3D images;
            SamplerState filtering;
            float4 main(float4 pixel : SV_Position) : SV_Target
            {
                float2 p = pixel.xy * 2 / {{side}} - 1;
                float3 normal = float3(p, sqrt(max(1 - dot(p, p), 0))), view = float3(0, 0, 1);
                return float4({{call}}, 1);
            }
            """;

    // The cube map that the calls in the README would upload.
    private static PackedTexture SkyFromReadme(string folder)
    {
        byte[] file = File.ReadAllBytes(Path.Combine(folder, "sky.ktx2"));
        int[][] calls =
        [
            .. Regex
                .Matches(
                    File.ReadAllText(Path.Combine(folder, "README.md")),
                    @"\+ face, \d+, GL_RGB9_E5, (\d+),.*sky \+ (\d+) \+ face \* (\d+)"
                )
                .Select(call => call.Groups.Values.Skip(1).Select(group => (int)Outside.Number(group.Value)).ToArray()),
        ];
        uint[][] levels = Array.ConvertAll(calls, n =>
            MemoryMarshal.Cast<byte, uint>(file.AsSpan(n[1], 6 * n[2])).ToArray()
        );
        return new(calls[0][0], calls[0][0], 0, 0, levels, faces: 6);
    }
}
