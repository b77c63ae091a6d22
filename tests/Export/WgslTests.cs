using System.Text.Json;
using System.Text.RegularExpressions;
using Lustra.Analysis;
using Lustra.Export;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.Runtime;
using Lustra.SphereSets;

namespace Lustra.Tests.Export;

/// <summary>Runs an export's files on Dawn, uploaded and called as its README says.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class WgslTests(ITestOutputHelper log) : ScratchTest
{
    private const int Side = 96;

    private static readonly Vector3 Light = Directions.FromDegrees(50, 25);

    [Theory]
    [InlineData("cc_green_malachite", EnvironmentDetail.Best)]
    [InlineData("classic", EnvironmentDetail.Low)]
    [InlineData(Grained.Letter, EnvironmentDetail.High)]
    [InlineData(Grained.Brushed, EnvironmentDetail.Low)]
    public void LampsAndEnvironmentMatchTheLibrary(string name, EnvironmentDetail detail)
    {
        SphereSet set = name switch
        {
            "classic" => SphereSet.Bake(
                Material.Load("gold-metallic-paint").Brdf,
                new() { Size = 64, Layout = SphereSetLayout.Classic }
            ),
            Grained.Letter or Grained.Brushed => Grained.Set(name),
            _ => Prepared.Set(name),
        };
        EnvironmentMap sky = Prepared.Sky("studio_small_03");
        Exporter
            .Export(new(set, name), ExportTarget.Wgsl, new() { Environment = sky, Detail = detail })
            .Save(PathTo("out"));
        string frame = set.IsIsotropic ? "normal" : "normal, lustraGrain(normal, vec4f(0), vec2f(1, 0), 0)";
        var (lit, underSky) = Draw(
            "README.md",
            "set.ktx2",
            $"underLamp({frame}, light, view, vec3f(1))",
            $"lustraUnderSky(sphereSet, sphereSetSampler, {frame}, view, 0)"
        );
        double lamp = ImageScore.Measure(Probe.Render(set, Side, Light, threads: 0), lit),
            environment = EnvironmentScore.Measure(RealTimeProbe.Render(set, sky, Side, detail), underSky);
        log.WriteLine($"{lamp:F1} dB under a lamp, and {environment:F1} under a sky");
        Assert.InRange(lamp, 50, 200);
        Assert.InRange(environment, 50, 200);
    }

    [Fact]
    public void TheLayersOfABlendStandInOneModule()
    {
        string[] layers = ["lambert:albedo=0.8/0.1/0.1", "lambert:albedo=0.1/0.1/0.6"];
        Succeed(
            "export",
            Mapped.Write(Folder, "blend", layers),
            "--target",
            "wgsl",
            "--env",
            "sky",
            "-o",
            PathTo("out")
        );
        var (lit, _) = Draw(
            "layer2-README.md",
            "layer2-set.ktx2",
            "underLamp(normal, light, view, vec3f(1))",
            "layer1Environment(normal, view) + layer2UnderSky(sphereSet, sphereSetSampler, normal, view, 0)"
        );
        Assert.InRange(ImageScore.Measure(Probe.Render(Material.Load(layers[1]).Brdf, Side, Light, 0), lit), 50, 200);
    }

    private (Image Lit, Image UnderSky) Draw(string readme, string texture, string lamp, string environment)
    {
        string text = File.ReadAllText(PathTo($"out/{readme}"));
        string[] Blocks(string language) =>
            [
                .. Regex
                    .Matches(text, $"```{language}\n(.*?)```", RegexOptions.Singleline)
                    .Select(block => block.Groups[1].Value),
            ];

        string main = FormattableString.Invariant(
            $$"""
            @group(0) @binding(2) var<storage, read_write> pixels: array<vec4f>;
            @fragment fn main(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
                let id = vec2u(pixel.xy);
                let p = pixel.xy * 2 / {{Side}} - 1;
                let normal = vec3f(p, sqrt(max(1 - dot(p, p), 0)));
                let light = vec3f({{Light.X}}, {{Light.Y}}, {{Light.Z}});
                let view = vec3f(0, 0, 1);
                if (dot(p, p) < 1) {
                    pixels[id.y * {{Side}} + id.x] = vec4f({{lamp}}, 1);
                    pixels[(id.y + {{Side}}) * {{Side}} + id.x] = vec4f({{environment}}, 1);
                }
                return vec4f(0);
            }
            """
        );
        var job = new
        {
            upload = string.Concat(Blocks("js")),
            code = string.Concat(Directory.GetFiles(PathTo("out"), "*.wgsl").Select(File.ReadAllText))
                + Blocks("wgsl")[0]
                + main,
            side = Side,
            files = new[] { PathTo($"out/{texture}"), PathTo("out/sky.ktx2") },
        };
        byte[] both = Convert.FromBase64String(
            Outside.Dawn("run-wgsl.js", Write("job.json", JsonSerializer.Serialize(job)))
        );
        Image[] halves = [.. both.Chunk(both.Length / 2).Select(half => Pictures.FromGl(Convert.ToBase64String(half)))];
        return (halves[0], halves[1]);
    }
}
