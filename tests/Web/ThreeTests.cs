using Lustra.Analysis;
using Lustra.Export.Gltf;
using Lustra.Export.Pbr;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.Runtime;
using Lustra.SphereSets;

namespace Lustra.Tests.Web;

[Trait(Tier.Name, Tier.Slow)]
public class ThreeTests(Chromium chromium, WebProject project, ITestOutputHelper log)
{
    private static readonly RenderSettings OnProbe = new()
    {
        IsProbe = true,
        Width = 128,
        Height = 128,
        IsTransparent = true,
        Bounces = 0,
    };

    [Theory]
    [InlineData(SphereSetLayout.Aligned)]
    [InlineData(SphereSetLayout.Classic)]
    public async Task LightsMatchTheRenderer(SphereSetLayout layout)
    {
        SphereSet set = SphereSet.Bake(Material.Load("gold-metallic-paint").Brdf, new() { Layout = layout, Size = 64 });
        using EnginePage page = await project.Open(chromium);
        foreach (
            var (lamp, light) in ((Lamp, Vector4)[])
                [
                    (Lamp.Directional(70, 30, new(1)), Directions.FromDegrees(70, 30).AsVector4()),
                    (Lamp.Point(new(1, -1, 2), new(1)), new(1, -1, 2, 1)),
                ]
        )
        {
            Image expected = Renderer.Render(
                new(set, ""),
                OnProbe with
                {
                    Lamps = [lamp],
                    Samples = 1,
                    HasShadows = false,
                }
            );
            Assert.InRange(
                Score(expected, await page.Page.Probe(set, light: [light.X, light.Y, light.Z, light.W])),
                50,
                200
            );
        }
    }

    [Fact]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task OneFrameUnderAnEnvironmentIsCloseToThePathTracer()
    {
        using EnginePage page = await project.Open(chromium);
        foreach (string sky in Sweep.Over(["venice_sunset", "studio_small_03"], "studio_small_03"))
        {
            List<double> ours = [],
                fine = [],
                coarse = [],
                fitted = [];
            foreach (string name in Sweep.Over(Outside.RglMaterials, "cc_ibiza_sunset"))
            {
                Image truth = UnderSkies.Truth(name, sky, OnProbe.Width);
                async Task<double> At(EnvironmentDetail detail) =>
                    Score(truth, await page.UnderSky(Prepared.Set(name), sky, detail, truth.Width));

                ours.Add(await At(EnvironmentDetail.High));
                fine.Add(await At(EnvironmentDetail.Best));
                coarse.Add(await At(EnvironmentDetail.Low));
                fitted.Add(ImageScore.Measure(truth, UnderSkies.GgxFit(name, sky, truth.Width)));
            }

            log.WriteLine(
                $"{sky}: mean {ours.Average():F1} dB, worst {ours.Min():F1}; low {coarse.Average():F1}; "
                    + $"best {fine.Average():F1}; GGX fit {fitted.Average():F1}"
            );
            Assert.InRange(fine.Average(), Math.Max(30, fitted.Average()), 200);
            Assert.InRange(ours.Average(), Math.Max(28, fitted.Average()), 200);
            Assert.InRange(coarse.Average(), 22, ours.Average() + 1);
        }
    }

    [Fact]
    public async Task AWhiteSetTakesPartInTheSceneAsThreesOwnLambertDoes()
    {
        using EnginePage page = await project.Open(chromium);
        await EngineChecks.AWhiteSetActsAsTheEnginesOwnLambert(
            page,
            "spot point ambient shadow fog toneMapping tint normalMap instancing skinning lateSetAndClone lightProbe "
                + "ownHooks cascades"
        );
    }

    // three departs from the specifications a little: it dims the base by channel, so that is black here, and it has
    // another fit for sheen's shadows.
    [Theory]
    [InlineData("specular")]
    [InlineData("clearcoat")]
    [InlineData("sheen")]
    [InlineData("iridescence")]
    public async Task OurGltfExtensionsChangeTheMaterialAsThreesDo(string extension)
    {
        PbrValues black = new() { Roughness = 0.4f };
        (PbrLayer[] Layers, PbrValues Values) given = extension switch
        {
            "specular" => ([PbrLayer.Specular], black with { Ior = 2.33f, SpecularColor = new(1, 0.25f, 0.05f) }),
            "clearcoat" => ([PbrLayer.Coat], black with { Coat = 1, CoatRoughness = 0.25f }),
            "sheen" => ([PbrLayer.Sheen], black with { SheenColor = new(0.8f, 0.4f, 0), SheenRoughness = 0.5f }),
            _ => (
                [PbrLayer.Film, PbrLayer.Specular],
                black with { Film = 1, FilmIor = 1.8f, FilmThickness = 300, Specular = 0.3f }
            ),
        };
        using EnginePage page = await project.Open(chromium);
        async Task<(Image Ours, Image Theirs)> Draw(PbrLayer[] layers, PbrValues values)
        {
            string glb = BallGlb.With(GltfMaterial.ToJson(new(layers, values, 0)));
            Vector3 light = Directions.FromDegrees(extension == "iridescence" ? 10 : 50, 0);
            return (
                Lustra.Reflectance.Probe.Render(new GltfBrdf(values), 128, light, 1),
                await page.Draw(new { glb, light = light.ToJs() })
            );
        }

        var (plain, layered) = (await Draw([], black), await Draw(given.Layers, given.Values));
        double right = Score(layered.Ours, layered.Theirs),
            without = Score(plain.Ours, layered.Theirs);
        log.WriteLine(
            $"{extension}: {right:F1} dB, and {without:F1} without it; plain {Score(plain.Ours, plain.Theirs):F1}"
        );
        if (extension == "iridescence")
        {
            // three takes the film's angle from the normal and not from the half vector, so the two meet only in the
            // highlight.
            Close.To(
                layered.Theirs[69, 64] / plain.Theirs[69, 64].G,
                layered.Ours[69, 64] / plain.Ours[69, 64].G,
                0.03
            );
            Assert.InRange((layered.Ours[69, 64] - plain.Ours[69, 64]).Max, plain.Ours[69, 64].Max, 100);
        }
        else
        {
            Assert.InRange(right, Math.Max(33, without + 8), 200);
        }
    }

    [Fact]
    public async Task TheLoaderSaysWhatIsWrong()
    {
        byte[] good = File.ReadAllBytes(Path.Combine(Outside.Repository, "tests/stored/aligned-v1.ktx2"));
        byte[] withLobes = File.ReadAllBytes(Path.Combine(Outside.Repository, "tests/stored/aligned-v1-lobes-v1.ktx2"));
        byte[] Changed(string old, string replacement, byte[]? file = null) =>
            System.Text.Encoding.Latin1.GetBytes(
                System.Text.Encoding.Latin1.GetString(file ?? good).Replace(old, replacement)
            );

        using EnginePage page = await project.Open(chromium);
        foreach (
            var (file, words) in ((byte[], string)[])
                [
                    (good[..^40], "not a whole"),
                    ([1, 2, 3], "not a whole"),
                    (Changed("lustra\0", "others\0"), "not a sphere set"),
                    (Changed("n\":1", "n\":3"), "later format"),
                    (Changed("axes", "axis"), "damaged"),
                    (Changed("Lobes\0\u0001", "Lobes\0\u0003", withLobes), "later format"),
                    (Changed("Lobes\0\u0001\u0002", "Lobes\0\u0001\u0001", withLobes), "lobes are damaged"),
                    (Changed("Lobes\0\u0001\u0002", "Lobes\0\u0001\u0003", withLobes), "lobes are damaged"),
                ]
        )
        {
            Assert.Contains(
                words,
                await page.Page.EvaluateAsync<string>("file => complaint(file)", Convert.ToBase64String(file))
            );
        }

        foreach (string stored in Directory.GetFiles(Path.Combine(Outside.Repository, "tests/stored"), "*.ktx2"))
        {
            Assert.Empty(
                await page.Page.EvaluateAsync<string>(
                    "file => complaint(file)",
                    Convert.ToBase64String(File.ReadAllBytes(stored))
                )
            );
        }
    }

    // The mesh lies just inside the true sphere, and misses a few pixels of its rim.
    private static double Score(Image reference, Image frame)
    {
        int[] missed =
        [
            .. Enumerable.Range(0, frame.Data.Length).Where(i => reference.Data[i].W > 0 && frame.Data[i].W == 0),
        ];
        Assert.InRange(missed.Length, 0, 16);
        Array.ForEach(missed, i => frame.Data[i] = reference.Data[i]);
        return ImageScore.Measure(reference, frame);
    }
}
