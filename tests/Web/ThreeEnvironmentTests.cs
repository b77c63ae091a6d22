using Lustra.Export;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.Runtime;
using Lustra.SphereSets;
using Lustra.Tests.Export;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

[Trait(Tier.Name, Tier.Slow)]
public class ThreeEnvironmentTests(Chromium chromium, WebProject project, ITestOutputHelper log) : ScratchTest
{
    private const int Side = EnvironmentScore.Size;

    [Fact]
    public async Task EachDetailReachesItsScoreUnderSkiesThatTheFitNeverSaw()
    {
        IPage page = await OpenWith(Outside.Skies);
        async Task<double[]> ByMaterial(EnvironmentDetail detail, Func<SphereSet, SphereSet> change)
        {
            double[] means = new double[Outside.RglMaterials.Length];
            foreach (var (i, name) in Outside.RglMaterials.Index())
            {
                foreach (string sky in Outside.Skies)
                {
                    Image frame = await page.Probe(change(Prepared.Set(name)), sky, detail: detail, side: Side);
                    means[i] += EnvironmentScore.Measure(Prepared.Truth(name, sky), frame) / Outside.Skies.Length;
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
        await page.CloseAsync();
        Assert.InRange(low.Average(), 36, high.Average());
        Assert.InRange(high.Average(), 40, best.Average());

        // A set without a table takes the first release's 129 look-ups.
        Assert.InRange(withoutTable.Average(), 39, best.Average());
        Assert.All(Outside.RglMaterials.Zip(high), pair =>
            Assert.InRange(Prepared.GgxEnvironmentScore(pair.First), 10, pair.Second)
        );
    }

    [Fact]
    public async Task TheExportedShadersAndTheLibraryScoreAsThreeDoes()
    {
        string[] names = ["cc_green_malachite", "cc_ibiza_sunset", "chm_orange", "paper_white"];
        IPage page = await OpenWith(Outside.Skies);
        Dictionary<(string Name, string Sky), double> inThree = [];
        foreach (var (name, sky) in names.SelectMany(name => Outside.Skies.Select(sky => (name, sky))))
        {
            inThree[(name, sky)] = EnvironmentScore.Measure(
                Prepared.Truth(name, sky),
                await page.Probe(Prepared.Set(name), sky, side: Side)
            );
        }

        await page.CloseAsync();
        using SoftwareGl gl = Rasterizer.Mesa(Side);
        foreach (string name in names)
        {
            SphereSet set = Prepared.Set(name);
            string hlsl = set.GetEnvironmentShader(ShaderLanguage.Hlsl);
            string fromHlsl = Rasterizer.FromHlsl(
                Folder,
                hlsl + SkyFile.Shader.In(ShaderLanguage.Hlsl) + EnvironmentShaderTests.HlslMain(Side)
            );
            Func<EnvironmentMap, Image>[] others =
            [
                sky => RealTimeProbe.Render(set, sky, Side),
                sky => gl.Draw(ExampleProgram.UnderSky(set, sky)),
                sky => gl.Draw(Rasterizer.WholeFrame(fromHlsl, sky.ToPrefilteredCube())),
            ];
            Assert.All(others, draw =>
                Assert.InRange(
                    Outside.Skies.Average(sky =>
                        EnvironmentScore.Measure(Prepared.Truth(name, sky), draw(Prepared.Sky(sky)))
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
        IPage page = await project.Open(chromium);
        await page.LoadEnvironment("white", Pictures.Paint(PathTo("white.hdr"), 64, 32, (_, _) => new(1)));
        foreach (string name in (string[])["cc_green_malachite", "chm_mint", "cg_sunflower"])
        {
            Brdf source = Outside.Rgl(name);
            foreach (EnvironmentDetail detail in Enum.GetValues<EnvironmentDetail>())
            {
                Image frame = await page.Probe(Prepared.Set(name), "white", detail: detail, side: Side);
                Assert.Equal(0, await page.EvaluateAsync<int>("readBacksInLastProbe"));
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

        await page.CloseAsync();
    }

    [Theory]
    [InlineData("aligned-v1.ktx2", 1, 36)]
    [InlineData("classic-v1.ktx2", 1, 28)]
    [InlineData("aligned-v1-lobes-v1.ktx2", 0, 36)]
    [InlineData("aligned-v1-lobes-v2.ktx2", 0, 36)]
    [InlineData("anisotropic-v1-taps-v2.ktx2", 0, 25)]
    public async Task AStoredFileOfEachVersionGetsEnvironmentLight(string file, int readBacks, double decibels)
    {
        SphereSet set = SphereSet.Load(Path.Combine(Outside.Repository, "tests/stored", file));
        Image truth = EnvironmentScore.Trace(
            Material.Load(set.Origin).Brdf,
            Prepared.Sky("city"),
            Side,
            samples: 256,
            threads: 0
        );
        IPage page = await OpenWith("city");
        foreach (EnvironmentDetail detail in Enum.GetValues<EnvironmentDetail>())
        {
            Assert.InRange(
                EnvironmentScore.Measure(truth, await page.Probe(set, "city", detail: detail, side: Side)),
                decibels,
                100
            );
            Assert.Equal(readBacks, await page.EvaluateAsync<int>("readBacksInLastProbe"));
            Assert.InRange(
                EnvironmentScore.Measure(truth, RealTimeProbe.Render(set, Prepared.Sky("city"), Side, detail)),
                decibels,
                100
            );
        }

        await page.CloseAsync();
    }

    private async Task<IPage> OpenWith(params string[] skies)
    {
        IPage page = await project.Open(chromium);
        foreach (string sky in skies)
        {
            await page.LoadEnvironment(sky, Outside.SkyFile(sky));
        }

        return page;
    }
}
