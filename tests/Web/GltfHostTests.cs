using System.Text.RegularExpressions;
using Lustra.Imaging;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

/// <summary>A product from <c>lustra export</c> in three.js, react-three-fiber and model-viewer.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class GltfHostTests(Chromium chromium, WebProject project) : ScratchTest
{
    private const string Blue = "color=0.02/0.1/0.6,roughen=0.1,coat=1";

    private static readonly Lock Exporting = new();
    private static byte[]? exported;

    // A red ball, with a blue variant and a grained one.
    private byte[] Ball
    {
        get
        {
            lock (Exporting)
            {
                return exported ??= ExportBall();
            }
        }
    }

    private string BallUrl => $"data:;base64,{Convert.ToBase64String(Ball)}";

    [Fact]
    public async Task ThreeDrawsEachVariantAsTheLibraryDoes()
    {
        using EnginePage page = await project.Open(chromium);
        Brdf blue = Material.Load($"finish:base={Write("paint.ktx2", BallsFile.Paint.ToBytes())},{Blue}").Brdf;
        (string?, Brdf)[] variants = [(null, BallsFile.Paint), ("blue", blue), ("grained", BallsFile.Grain)];
        foreach (var (variant, brdf) in variants)
        {
            Image[] frames = await page.DrawFile(Ball, [""], variant: variant);
            TestContext.Current.TestOutputHelper!.WriteLine($"{EngineChecks.LampScore(brdf, frames[0]):F1} dB");
            Assert.InRange(EngineChecks.LampScore(brdf, frames[0]), 40, 200);
        }
    }

    [Fact]
    public async Task TheReadmesComponentLoadsItWithDreiAndSwitchesIt()
    {
        string readme = File.ReadAllText(Path.Combine(Outside.Repository, "web/README.md"));
        string component = Regex.Match(readme, "(?s)(?<=```jsx\n)import { useGLTF.*?(?=```)").Value;

        // The whole of drei is slow to bundle.
        string code =
            component.Replace("shoe.glb", BallUrl).Replace("drei'", "drei/core/Gltf.js'")
            + """
                import { Canvas } from '@react-three/fiber';
                import { createRoot } from 'react-dom/client';
                const root = createRoot(document.body);
                globalThis.show = (variant) => root.render(
                    <Canvas style={{ height: 120 }} camera={{ position: [0, 0, 2] }} frameloop="demand"
                        onCreated={(state) => (globalThis.state = state)}>
                        <directionalLight position={[1, 1, 3]} intensity={3} />
                        <Product variant={variant} />
                    </Canvas>);
                globalThis.shown = () => globalThis.state?.scene.getObjectByProperty('isMesh', true)?.material;
                """;
        IPage page = await OfflinePage();
        await using IBrowserContext context = page.Context;
        await page.AddScriptTagAsync(new() { Path = project.Bundle("product.jsx", WebProject.NewestThree, code) });

        await page.EvaluateAsync("show(null)");
        await page.WaitForFunctionAsync("shown()?.isSphereSetMaterial");
        AssertMostly(await Shot(page), channel: 0);
        await page.EvaluateAsync("show('blue')");
        await page.WaitForFunctionAsync("shown().recolor");
        AssertMostly(await Shot(page), channel: 2);
    }

    [Fact]
    public async Task ModelViewerListsTheVariantsAndShowsTheirFits()
    {
        IPage page = await OfflinePage();
        await using IBrowserContext context = page.Context;
        string script = Path.Combine(Outside.Judges, "node_modules/@google/model-viewer/dist/model-viewer-umd.min.js");
        string html = $"<script src='{new Uri(script)}'></script><model-viewer style='width:100%;height:120px'>";
        await page.GotoAsync(new Uri(Write("viewer.html", html)).AbsoluteUri);
        string[] variants = await page.EvaluateAsync<string[]>(
            """
            (src) => new Promise((resolve, reject) => {
                globalThis.viewer = Object.assign(document.querySelector('model-viewer'), { src });
                viewer.addEventListener('load', () => resolve(viewer.availableVariants));
                viewer.addEventListener('error', (event) => reject(event.detail.sourceError));
            })
            """,
            BallUrl
        );
        Assert.Equal(["blue", "grained"], variants);
        AssertMostly(await Shot(page), channel: 0);

        await page.EvaluateAsync(
            """
            new Promise((resolve) => {
                viewer.addEventListener('variant-applied', () => resolve());
                viewer.variantName = 'blue';
            })
            """
        );
        AssertMostly(await Shot(page), channel: 2);
    }

    private static void AssertMostly(Image shot, int channel) =>
        Assert.InRange(shot.Data.Count(pixel => pixel[channel] > 0.03 + 2 * pixel[2 - channel]), 1500, 14_400);

    private async Task<Image> Shot(IPage page)
    {
        await page.EvaluateAsync("globalThis.state?.invalidate(), new Promise(requestAnimationFrame)");
        await page.EvaluateAsync("new Promise(requestAnimationFrame)");
        return Image.Load(Write("shot.png", await page.ScreenshotAsync()));
    }

    private Task<IPage> OfflinePage() =>
        chromium.NewPage(
            new()
            {
                Offline = true,
                ViewportSize = new() { Width = 140, Height = 140 },
            }
        );

    private byte[] ExportBall()
    {
        string paint = Write("paint.ktx2", BallsFile.Paint.ToBytes()),
            grain = Write("grain.ktx2", BallsFile.Grain.ToBytes());
        Succeed([
            .. "export --mesh sphere --target gltf -o".Split(' '),
            PathTo("out"),
            .. (string[])["--assign", $"sphere={paint}"],
            .. (string[])["--variant", $"blue:sphere=finish:base={paint},{Blue}"],
            .. (string[])["--variant", $"grained:sphere={grain}"],
        ]);
        return File.ReadAllBytes(PathTo("out/sphere.glb"));
    }
}
