using System.Text.Json.Nodes;
using Lustra.Analysis;
using Lustra.Imaging;
using static System.FormattableString;

namespace Lustra.Tests.Capture;

/// <summary>Whole captures, of real photographs and of a known material.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class CaptureTests : ScratchTest
{
    private static readonly Brdf Paint = Material.Load("lambert:albedo=0.5/0.2/0.1+ggx:alpha=0.15,rs=0.5").Brdf;

    [Fact]
    public void RealPhotographsThatWereLeftOutArePredicted()
    {
        string ball = Outside.Data("photos/ball");
        string[] names = Lines("filenames.txt"),
            directions = Lines("light_directions.txt"),
            intensities = Lines("light_intensities.txt");
        int[] kept = [.. Enumerable.Range(0, 96).Where(i => i % 6 != 5)];
        Array.ForEach([.. kept.Select(i => names[i]), "mask.png"], name =>
            File.Copy(Path.Combine(ball, name), PathTo(name))
        );
        File.WriteAllLines(PathTo("light_directions.txt"), kept.Select(i => directions[i]));
        File.WriteAllLines(PathTo("light_intensities.txt"), kept.Select(i => intensities[i]));
        Succeed("capture", Folder, "-o", PathTo("ball.ktx2"));

        // The outline is the mask's centroid and area, and the sums are this test's own.
        Brdf set = Material.Load(PathTo("ball.ktx2")).Brdf;
        Image mask = Image.Load(PathTo("mask.png"));
        Vector2[] inside =
        [
            .. mask
                .Data.Index()
                .Where(pixel => pixel.Item.X > 0.5f)
                .Select(pixel => new Vector2(pixel.Index % mask.Width, pixel.Index / mask.Width)),
        ];
        var (centre, radius) = (inside.Aggregate(Vector2.Add) / inside.Length, MathF.Sqrt(inside.Length / MathF.PI));
        static double Curve(double x) => Math.Pow(x / (1 + x), 1 / 2.2);
        List<double> errors = [];
        foreach (int i in Enumerable.Range(0, 96).Except(kept))
        {
            using var photo = SixLabors.ImageSharp.Image.Load<SixLabors.ImageSharp.PixelFormats.Rgb48>(
                Path.Combine(ball, names[i])
            );
            foreach (Vector2 at in inside.Where(at => Vector2.Distance(at, centre) < 0.95f * radius))
            {
                var (light, view) = Studio.Local((at - centre) / radius, Vector3.Normalize(Triple(directions[i])));
                var pixel = photo[(int)at.X, (int)at.Y];
                Vector3 seen = new Vector3(pixel.R, pixel.G, pixel.B) / 65535;
                Rgb predicted = set.Evaluate(light, view) * (MathF.PI * MathF.Max(light.Z, 0));
                errors.AddRange(
                    Rgb.From(seen.AsVector4()).Max >= 1
                        ? []
                        : Enumerable
                            .Range(0, 3)
                            .Select(c => Math.Pow(Curve(predicted[c]) - Curve(seen[c] / Triple(intensities[i])[c]), 2))
                );
            }
        }

        Assert.InRange(-10 * Math.Log10(errors.Average()), 38.0, 99);
    }

    [Fact]
    public void RealLightsAreFoundWithoutTheirFileOrAMask()
    {
        JsonNode found = Capture(Outside.Data("photos/ball"), "--find-ball", "--find-lights");
        Assert.InRange(MeanAngle(found, Lines("light_directions.txt").Select(Triple)), 0, 3);
    }

    // The third party's estimate is itself rough.
    [Fact]
    public void AChromeBallGivesTheLights()
    {
        JsonNode found = Capture(Outside.Data("photos/gray"), "--chrome", Outside.Data("photos/chrome"));
        Assert.InRange(
            MeanAngle(
                found,
                File.ReadLines(Outside.Data("photos/gray-lights-estimate.txt")).Skip(1).Take(12).Select(Triple)
            ),
            0,
            5
        );
    }

    [Fact]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void TwelveNoisyPhotographsGiveAMeasuredMaterialBack()
    {
        double mean = Sweep
            .Over(Outside.RglMaterials, "ilm_solo_m_68")
            .Select(Outside.Rgl)
            .Average(source =>
            {
                Capture(new Studio(source).Photograph(PathTo("photos"), Studio.Lights));
                return ProbeScore.Measure(source, Set());
            });
        Assert.InRange(mean, 34, 99);
    }

    [Fact]
    public void WrongLightsAreFixedAndBlemishesLeftOut()
    {
        var studio = new Studio(Paint) { Blemish = (x, y) => Vector2.Distance(new(x, y), new(110, 90)) < 9 ? 0.1f : 1 };
        string folder = studio.Photograph(PathTo("photos"), Studio.Lights);
        Vector3 Stated(Vector3 light, int i) =>
            i % 4 == 1 ? Vector3.Normalize(light + new Vector3(0.04f, -0.05f, 0)) : light;
        Write(
            "photos/lights.csv",
            string.Join(
                '\n',
                [
                    "x,y,z,intensity",
                    .. Studio
                        .Lights.Select(Stated)
                        .Select((l, i) => Invariant($"{l.X},{l.Y},{l.Z},{(i == 2 ? 0.32 : 0.25)}")),
                ]
            )
        );
        JsonNode found = Capture(folder);
        Assert.InRange(MeanAngle(found, Studio.Lights), 0, 0.3);
        Close.To(0.25, (double)found["lights"]![2]!["intensity"]![1]!, 0.03);
        Assert.InRange(ProbeScore.Measure(Paint, Set()), 40, 99);
    }

    [Theory]
    [InlineData("--grey-card", "2,2,16,16,0.3")]
    [InlineData("--albedo", "0.6/0.3/0.1")]
    public void ACardOrAnAlbedoSetsTheScale(string flag, string value)
    {
        Studio studio = SmallStudio(Material.Load("lambert:albedo=0.6/0.3/0.1").Brdf) with
        {
            Background = (x, y, light) => new(x < 20 && y < 20 ? 0.3f * MathF.Max(light.Z, 0) : 0),
        };
        Capture(studio.Photograph(PathTo("photos"), Studio.Lights[..5], statesLights: false), flag, value);
        Close.To(
            new Rgb(0.6f, 0.3f, 0.1f),
            Set().Evaluate(Directions.FromDegrees(30, 0), Directions.FromDegrees(10, 90)) * MathF.PI,
            0.03
        );
    }

    [Fact]
    public void TheReportStandsAloneAndTheThreadCountChangesNothing()
    {
        string folder = SmallStudio(Paint).Photograph(PathTo("a&b'"), Studio.Lights[..6]);
        Capture(folder, "--threads", "1");
        byte[] first = File.ReadAllBytes(PathTo("set.ktx2"));
        Capture(folder, "--threads", "3", "--report", PathTo("report.html"));
        Assert.Equal(first, File.ReadAllBytes(PathTo("set.ktx2")));

        string page = File.ReadAllText(PathTo("report.html"));
        Assert.Contains("a&amp;b&#39;", page);
        Assert.Contains("measured from PHI 5 to 71", page);
        Assert.Contains("Move the lamp round", page);
        Assert.Equal(6, page.Split("<img ").Length - 1);
        Assert.DoesNotMatch("(src|href)=\"(?!data:)", page);
    }

    private static Studio SmallStudio(Brdf material) =>
        new(material) { Size = (150, 140), Ball = new(new Vector2(76.3f, 68.6f), 50.4f) };

    private static string[] Lines(string name) => File.ReadAllLines(Outside.Data($"photos/ball/{name}"));

    private static Vector3 Triple(string line) =>
        new([.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => (float)Outside.Number(word))]);

    private static double MeanAngle(JsonNode found, IEnumerable<Vector3> truth) =>
        found["lights"]!
            .AsArray()
            .Select(light => new Vector3([.. light!["direction"]!.AsArray().GetValues<float>()]))
            .Zip(truth, (a, b) => 360 * double.AsinPi(Vector3.Distance(a, Vector3.Normalize(b)) / 2))
            .Average();

    private JsonNode Capture(string folder, params string[] flags) =>
        JsonNode.Parse(Succeed(["capture", folder, "-o", PathTo("set.ktx2"), "--json", .. flags]))!;

    private Brdf Set() => Material.Load(PathTo("set.ktx2")).Brdf;
}
