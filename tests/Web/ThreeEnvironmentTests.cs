using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.Runtime;
using Lustra.SphereSets;
using Lustra.Tests.Export;

namespace Lustra.Tests.Web;

[Trait(Tier.Name, Tier.Slow)]
public class ThreeEnvironmentTests(Chromium chromium, WebProject project, ITestOutputHelper log) : ScratchTest
{
    private const int Side = EnvironmentScore.Size;

    [Fact]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task EachDetailReachesItsScoreUnderSkiesThatTheFitNeverSaw()
    {
        using EnginePage page = await project.Open(chromium);
        async Task<double[]> ByMaterial(EnvironmentDetail detail, Func<SphereSet, SphereSet> change)
        {
            double[] means = new double[UnderSkies.Materials.Length];
            foreach (var (i, name) in UnderSkies.Materials.Index())
            {
                foreach (string sky in UnderSkies.Skies)
                {
                    Image frame = await page.UnderSky(change(Prepared.Set(name)), sky, detail);
                    means[i] += EnvironmentScore.Measure(UnderSkies.Truth(name, sky), frame) / UnderSkies.Skies.Length;
                }
            }

            log.WriteLine(
                $"{detail}: {means.Average():F2} dB, of {string.Join(" ", means.Select(mean => $"{mean:F1}"))}"
            );
            return means;
        }

        double[] low = await ByMaterial(EnvironmentDetail.Low, set => set),
            high = await ByMaterial(EnvironmentDetail.High, set => set),
            best = await ByMaterial(EnvironmentDetail.Best, set => set),
            withoutTable = await ByMaterial(EnvironmentDetail.High, set => set.With(null));
        Assert.InRange(low.Average(), 36, high.Average());
        Assert.InRange(high.Average(), 40, best.Average());

        // A set without a table takes the first release's 129 look-ups.
        Assert.InRange(withoutTable.Average(), 39, best.Average());
        Assert.All(UnderSkies.Materials.Zip(high), pair =>
            Assert.InRange(UnderSkies.Skies.Average(sky => UnderSkies.GgxScore(pair.First, sky)), 10, pair.Second)
        );
    }

    [Fact]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task TheExportedShadersAndTheLibraryScoreAsThreeDoes()
    {
        string[] names = Sweep.Over(
            ["cc_green_malachite", "cc_ibiza_sunset", "chm_orange", "paper_white"],
            "cc_ibiza_sunset"
        );
        using EnginePage page = await project.Open(chromium);
        Dictionary<(string Name, string Sky), double> inThree = [];
        foreach (var (name, sky) in names.SelectMany(name => UnderSkies.Skies.Select(sky => (name, sky))))
        {
            inThree[(name, sky)] = EnvironmentScore.Measure(
                UnderSkies.Truth(name, sky),
                await page.UnderSky(Prepared.Set(name), sky)
            );
        }

        using SoftwareGl gl = Rasterizer.Mesa(Side);
        foreach (string name in names)
        {
            SphereSet set = Prepared.Set(name);
            string hlsl = set.GetEnvironmentShader(ShaderLanguage.Hlsl);
            string fromHlsl = Rasterizer.FromHlsl(
                Folder,
                hlsl + EnvironmentShaderTests.PlainCube.In("hlsl") + EnvironmentShaderTests.HlslMain(Side)
            );
            Func<EnvironmentMap, Image>[] others =
            [
                sky => RealTimeProbe.Render(set, sky, Side),
                sky => gl.Draw(ExampleProgram.UnderSky(set, sky)),
                sky => gl.Draw(Rasterizer.WholeFrame(fromHlsl, sky.ToPrefilteredCube())),
            ];
            Assert.All(others, draw =>
                Assert.InRange(
                    UnderSkies.Skies.Average(sky =>
                        EnvironmentScore.Measure(UnderSkies.Truth(name, sky), draw(Prepared.Sky(sky)))
                        - inThree[(name, sky)]
                    ),
                    -1.5,
                    1.5
                )
            );
        }
    }

    [Fact]
    public async Task AUniformSkyShowsTheAlbedoAndNothingIsReadBack()
    {
        using EnginePage page = await project.Open(chromium);
        await page.LoadWhiteSky(Folder);
        foreach (string name in (string[])["cc_green_malachite", "chm_mint", "cg_sunflower"])
        {
            Brdf source = Outside.Rgl(name);
            foreach (EnvironmentDetail detail in Enum.GetValues<EnvironmentDetail>())
            {
                Image frame = await page.UnderSky(Prepared.Set(name), "white", detail);
                Assert.Equal(0, await page.Page.EvaluateAsync<int>("readBacksInLastProbe"));
                for (int x = Side / 2; x < Side; x++)
                {
                    float cos = Probe.Normals(Side, x, Side / 2, out _).Z[0];
                    Close.To(
                        source.Albedo(new(MathF.Sqrt(1 - (cos * cos)), 0, cos)),
                        frame[x, Side / 2],
                        0.02,
                        1e-4,
                        $"{name}, {detail}, at {x}"
                    );
                }
            }
        }
    }

    [Theory]
    [InlineData("aligned-v1.ktx2", 1, 36)]
    [InlineData("classic-v1.ktx2", 1, 28)]
    [InlineData("aligned-v1-lobes-v1.ktx2", 0, 36)]
    [InlineData("aligned-v1-lobes-v2.ktx2", 0, 36)]
    [InlineData("anisotropic-v1-taps-v2.ktx2", 0, 25)]
    public async Task AStoredFileOfEachVersionGetsEnvironmentLight(string file, int readBacks, double decibels)
    {
        SphereSet set = SphereSet.Load(StoredFiles.PathOf(file));
        Image truth = new StoredReference(
            Material.Load(set.Origin),
            UnderSkies.Settings("city", Side, samples: 256),
            [set.Origin, Outside.SkyFile("city")]
        ).Get(set.IsIsotropic ? "stored-isotropic-city" : "stored-anisotropic-city");
        using EnginePage page = await project.Open(chromium);
        foreach (EnvironmentDetail detail in Enum.GetValues<EnvironmentDetail>())
        {
            Assert.InRange(
                EnvironmentScore.Measure(truth, await page.UnderSky(set, "city", detail)),
                decibels,
                100
            );
            Assert.Equal(readBacks, await page.Page.EvaluateAsync<int>("readBacksInLastProbe"));
            Assert.InRange(
                EnvironmentScore.Measure(truth, RealTimeProbe.Render(set, Prepared.Sky("city"), Side, detail)),
                decibels,
                100
            );
        }
    }
}
