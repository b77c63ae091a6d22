using System.Text.RegularExpressions;
using Lustra.Analysis;
using Lustra.Export;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;
using Lustra.Tests.SphereSets;

namespace Lustra.Tests.Export;

/// <summary>Anisotropic sets in GLSL and HLSL.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class GrainShaderTests : ScratchTest
{
    private const int Side = 128;
    private static readonly Vector3 Light = Directions.FromDegrees(50, 0);

    [Theory]
    [MemberData(nameof(AnisotropicFileTests.Symmetries), MemberType = typeof(AnisotropicFileTests))]
    public void EveryFoldMatchesTheLibrary(int quadrants, bool isReciprocal, bool isHanded) =>
        AssertMatchesOnTheProbe(AnisotropicFileTests.Noise(new(quadrants, isReciprocal, isHanded)));

    [Theory]
    [InlineData(Grained.Brushed)]
    [InlineData(Grained.Slanted)]
    [InlineData(Grained.Letter)]
    public void BakedSetsMatchTheLibrary(string name) => AssertMatchesOnTheProbe(Grained.Set(name));

    // A flat square, whose u runs 30 degrees from +x. A direction map of (0, 1) adds 90 degrees toward rising v.
    [Theory]
    [InlineData("tangent", false, 0, false, 30)]
    [InlineData("uv", false, 0, false, 30)]
    [InlineData("uv", false, 20, false, 50)]
    [InlineData("uv", true, 20, false, 10)]
    [InlineData("tangent", true, 20, true, -80)]
    [InlineData("tangent", false, 20, true, 140)]
    [InlineData("nothing", false, 20, false, 20)]
    public void TheExampleProgramTurnsTheGrainAsGltfDoes(
        string from,
        bool isMirrored,
        float rotation,
        bool hasMap,
        float degrees
    )
    {
        SphereSet set = Grained.Set(Grained.Letter);
        ExportResult export = Exporter.Export(new(set, ""), ExportTarget.Glsl);
        Vector3[] corners = [new(-1, -1, 0), new(1, -1, 0), new(1, 1, 0), new(-1, 1, 0)];
        var toUv = Matrix3x2.CreateRotation(-30 * Directions.Degree) * Matrix3x2.CreateScale(1, isMirrored ? -1 : 1);
        var square = Mesh.FromTriangles(
                corners,
                [0, 1, 2, 0, 2, 3],
                uvs: Array.ConvertAll(corners, corner => Vector2.Transform(corner.AsVector2(), toUv))
            )
            .ToIndexed();
        string Unbound(string text, string name, string value) =>
            Regex.Replace(text, $@"in (vec\d) {name};", $"const $1 {name} = {value};");

        string vertex = export["example.vert"].ReadText(),
            fragment = export["example.frag"].ReadText();
        vertex = from == "tangent" ? vertex : Unbound(vertex, "tangent", "vec4(0.0, 0.0, 0.0, 1.0)");
        vertex = from == "uv" ? vertex : Unbound(vertex, "uv", "vec2(0.0)");
        fragment = hasMap ? fragment.Replace("precision", "#define DIRECTION_MAP\nprecision") : fragment;
        using SoftwareGl gl = Rasterizer.Mesa(Side);
        Image frame = gl.Draw(
            new(vertex, fragment, square, [set.Texture, new(1, 1, 0, 0, [[Rgb9e5.Pack(new Rgb(0.5f, 1, 1))]])],
                [
                    Uniform.Of("modelView", Matrix4x4.CreateTranslation(0, 0, -1)),
                    Uniform.Of("projection", Matrix4x4.CreatePerspective(0.5f, 0.5f, 0.5f, 2)),
                    Uniform.Of("lights", [Vector4.UnitW]),
                    new("intensities", 3, 1, 1, 1),
                    new("lightCount", 0, 1),
                    new("directionMap", 0, 1),
                    new("rotation", 1, rotation * Directions.Degree),
                ])
        );

        // The lamp is at the camera.
        var (expected, turned) = (new Image(Side, Side, hasAlpha: true), Grained.Turned(set, degrees));
        for (int i = 0; i < expected.Data.Length; i++)
        {
            Vector3 back = new(0.5f - (((i % Side) + 0.5f) / Side), (((i / Side) + 0.5f) / Side) - 0.5f, 1),
                unit = Vector3.Normalize(back);
            expected.Data[i] = (turned.Evaluate(unit, unit) * (MathF.PI * unit.Z / back.LengthSquared())).ToVector4(1);
        }

        Assert.InRange(ImageScore.Measure(expected, frame), 50, 200);
    }

    [Fact]
    public void TheEnvironmentMatchesTheLibraryInGlslAndHlsl()
    {
        var (set, sky) = (Grained.Set(Grained.Slanted), EnvironmentShaderTests.Studio);
        Image expected = RealTimeProbe.Render(set, sky, Side);
        ExportResult glsl = Exporter.Export(new(set, ""), ExportTarget.Glsl, new() { Environment = sky }),
            hlsl = Exporter.Export(new(set, ""), ExportTarget.Hlsl, new() { Environment = sky });
        using SoftwareGl gl = Rasterizer.Mesa(Side);
        foreach (
            string fragment in Programs(
                glsl,
                hlsl,
                ["tangent", "blurred", "sky", "under-sky"],
                "lustraUnderSky(images, normal, tangent, view, 0.0)"
            )
        )
        {
            Image frame = gl.Draw(Rasterizer.UnderSky(fragment, glsl["set.ktx2"].Texture!, glsl["sky.ktx2"].Texture!));
            Assert.InRange(EnvironmentScore.Measure(expected, frame), 50, 200);
        }

        glsl.Save(PathTo("out"));
        Outside.Glslang("-l", PathTo("out/example.vert"), PathTo("out/example.frag"));
    }

    private void AssertMatchesOnTheProbe(SphereSet set)
    {
        // The table is not under test, and a stored one spares fitting it.
        set = set.With(SphereSet.Load(StoredFiles.PathOf("anisotropic-v1-taps-v1.ktx2")).Table);
        string call = FormattableString.Invariant(
            $"lustraShade(images, normal, tangent, vec3({Light.X}, 0.0, {Light.Z}), view)"
        );
        using SoftwareGl gl = Rasterizer.Mesa(Side);
        Image expected = Probe.Render(set, Side, Light, threads: 0);
        foreach (
            string fragment in Programs(
                Exporter.Export(new(set, ""), ExportTarget.Glsl),
                Exporter.Export(new(set, ""), ExportTarget.Hlsl),
                ["tangent", "set"],
                call
            )
        )
        {
            Assert.InRange(
                ImageScore.Measure(expected, gl.Draw(Rasterizer.WholeFrame(fragment, set.Texture))),
                50,
                200
            );
        }
    }

    // The probe in both languages. With no tangent given, the grain runs about the vertical, as the probe's does.
    private string[] Programs(ExportResult glsl, ExportResult hlsl, string[] files, string call)
    {
        bool hasSet = call.Contains("images");
        string body = $$"""
            vec2 p = pixel.xy * 2.0 / {{Side}}.0 - 1.0;
            vec3 normal = vec3(p, sqrt(max(1.0 - dot(p, p), 0.0))), view = vec3(0.0, 0.0, 1.0);
            vec3 tangent = lustraGrain(normal, lustraUvTangent(normal, normal, vec2(0.0, 0.0)), vec2(1.0, 0.0), 0.0);
            color = dot(p, p) < 1.0 ? vec4({{call}}, 1.0) : vec4(0.0, 0.0, 0.0, 0.0);
            """;
        return
        [
            $$"""
                #version 300 es
                precision highp float;
                {{string.Concat(files.Select(name => glsl[$"{name}.glsl"].ReadText()))}}
                {{(hasSet ? "uniform highp sampler3D images;" : "")}}
                out vec4 color;
                void main() { vec4 pixel = gl_FragCoord; {{body}} }
                """,
            Rasterizer.FromHlsl(
                Folder,
                $$"""
                {{string.Concat(files.Select(name => hlsl[$"{name}.hlsl"].ReadText()))}}
                {{(hasSet ? "Texture3D images; SamplerState filtering;" : "")}}
                float4 main(float4 pixel : SV_Position) : SV_Target
                {
                    float4 color;
                    {{body.Replace("vec", "float").Replace("images,", "images, filtering,")}}
                    return color;
                }
                """
            ),
        ];
    }
}
