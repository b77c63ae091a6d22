using System.Text.Json.Nodes;
using Lustra.Tests.Support.Flat;

namespace Lustra.Tests.Capture.Flat;

public class MeasuredSetTests : FlatTest
{
    private const int Size = 48;

    // A speckled paint whose highlight is a sharp lobe in a wide haze, which one GGX lobe cannot be.
    private static readonly Swatch[] Lobes = [Paint(0.22f), Paint(0.6f)];

    private string Measured => Path.Combine(Maps, "measured", "material.json");

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void SetsKeepAHighlightOfTwoLobesAndReachTheEnginesThatDrawThem()
    {
        var (json, _) = Capture(SavePhotographs(), "--width", "8");
        Assert.InRange((double)json["sets"]!["gain"]!, 1, 20);
        Assert.True((bool)json["sets"]!["preferred"]!);

        // Against the truth, under lights that are not beside the camera.
        Material sets = Material.Load(Measured);
        Assert.Empty(sets.Warnings);
        Assert.Equal(new Vector2(0.08f), sets.Meters);
        Assert.InRange(Error(sets) / Error(Material.Load(Maps)), 0, 0.7);
        Assert.All(Directory.GetFiles(Path.GetDirectoryName(Measured)!, "*.ktx2"), file =>
            Assert.All([0, 45, 75], angle =>
                Assert.InRange(Material.Load(file).Brdf.Albedo(Directions.FromDegrees(angle, 0)).Max, 0.05, 1)
            )
        );

        var (files, notes) = Export("three");
        Assert.Superset(new HashSet<string> { "layer1-set.ktx2", "finish-color.png", "normal.png" }, files);
        Assert.Contains("--plain-maps", notes);
        Assert.DoesNotContain("table", notes);
        Assert.Contains("basecolor.png", Export("three", "--plain-maps").Files);
        Assert.DoesNotContain("sphere sets", Export("mtlx").Notes);

        File.Copy(Path.Combine(Maps, "ao.png"), Path.Combine(Maps, "roughness.png"), overwrite: true);
        (files, notes) = Export("three");
        Assert.Contains("metallic-roughness.png", files);
        Assert.Contains("roughness.png has changed", notes);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void TheColourOverTheSetsIsCutAndSizedAsTheMapsAre()
    {
        Capture(SavePhotographs(), "--width", "8", "--tile", "--size", "40");
        Assert.Equal(Material.Load(Maps).Meters, Material.Load(Measured).Meters);
        Picture plain = Picture.Read(Path.Combine(Maps, "basecolor.png")),
            over = Picture.Read(Path.Combine(Maps, "measured", "color.png"));
        Assert.Equal((40, 40), (over.Width, over.Height));
        Vector2[] places =
        [
            .. Enumerable.Range(0, 1600).Select(i => (new Vector2(i % 40, i / 40) - new Vector2(19.5f)) / 40),
        ];
        float[] ratios = [.. places.Select(place => over.At(place).X / plain.At(place).X)];
        Assert.InRange(ratios.Max() / ratios.Min(), 1, 1.3);
        Assert.InRange(places.Max(place => plain.At(place).X) / places.Min(place => plain.At(place).X), 1.8, 10);
    }

    [Fact]
    public void TinyMapsGetNoSets()
    {
        var (json, _) = Capture(Rectified.SaveFlashes(Swatch.Tiles, Photos, 24), "--width", "8");
        Assert.Null(json["sets"]);
        Assert.False(File.Exists(Measured));
        Assert.Null(JsonNode.Parse(File.ReadAllText(Path.Combine(Maps, "sample.json")))!["measured"]);
    }

    private static Swatch Paint(float roughness) =>
        new(place =>
        {
            float speckle = 1 + (0.4f * MathF.Sin(31 * place.X) * MathF.Sin(23 * place.Y));
            return new(new Vector3(0.15f, 0.07f, 0.03f) * speckle, 0, roughness, Vector3.UnitZ);
        });

    // Under a tone curve, after the gain that suits the diffuse light, as the capture knows no absolute brightness.
    private static double Error(Material material)
    {
        (float True, float Found) Pair(int i, Vector3 light, Vector3 view)
        {
            Vector2 uv = new(((i * 7 % Size) + 0.5f) / Size, ((i * 11 % Size) + 0.5f) / Size);
            return (
                Lobes.Average(lobe => lobe.At(uv - new Vector2(0.5f)).Shade(light, view).Y),
                material.Brdf.At(uv).Evaluate(light, view).G * MathF.PI * light.Z
            );
        }

        Vector3 view = Directions.FromDegrees(25, 180);
        var aside = Enumerable.Range(0, Size).Select(i => Pair(i, Directions.FromDegrees(50, 180), view)).ToArray();
        float gain = aside.Sum(pair => pair.True) / aside.Sum(pair => pair.Found);
        static double Tone(float value) => Math.Pow(value / (1 + value), 1 / 2.2);
        return Math.Sqrt(
            Enumerable
                .Range(0, 600)
                .Select(i => Pair(i, Directions.FromDegrees(i / 10.0, 0), view))
                .Average(pair => Math.Pow(Tone(pair.True) - Tone(gain * pair.Found), 2))
        );
    }

    private string SavePhotographs()
    {
        Rectified.SaveFlashes(Lobes[0], Photos, Size);
        foreach (var (shot, position) in Rectified.Cameras.Index())
        {
            Vector3 camera = position / Rectified.Width;
            Vector3 Lit(Vector2 place) =>
                (Lobes[0].Lit(place, camera, camera) + Lobes[1].Lit(place, camera, camera)) / 2;

            new Phone().Save(Path.Combine(Photos, $"{shot}.png"), Picture.Draw(Size, Size, Lit));
        }

        return Photos;
    }

    private (HashSet<string> Files, string Notes) Export(string target, params string[] flags)
    {
        string folder = PathTo(target);
        var (code, _, notes) = Run(["export", Maps, "--target", target, "-o", folder, .. flags]);
        Assert.True(code == 0, notes);
        return ([.. Directory.GetFiles(folder).Select(file => Path.GetFileName(file))], notes);
    }
}
