using Lustra.Analysis;
using Lustra.Cli.Viewer;
using Lustra.Files;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Products;
using Lustra.Rendering;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

/// <summary>
/// A viewer and a page on it, showing a ball. Any error in the page, or request to another address, fails the test.
/// </summary>
internal sealed class ViewerPage(ViewerServer server, IPage page) : IAsyncDisposable
{
    // On software GL the viewer would spend many seconds on refining each picture. This holds its animation loop
    // once the picture has as many frames as the test wants.
    private const string HoldRefining = """
        globalThis.wantedFrames = 1;
        globalThis.isRefined = () => document.querySelector('#refined')?.value * 97 > wantedFrames + 0.5;
        globalThis.nextFrame = requestAnimationFrame.bind(globalThis);
        globalThis.requestAnimationFrame = (draw) =>
            nextFrame((time) => (isRefined() ? setTimeout(() => requestAnimationFrame(draw), 20) : draw(time)));
        """;

    private readonly List<string> problems = [];

    /// <summary>Coarser than the built-in sphere, whose triangles would take most of each frame's time.</summary>
    public static Mesh Ball { get; } = UvSphere(columns: 64, rows: 32);

    public IPage Page => page;

    public static async Task<ViewerPage> Open(
        Chromium chromium,
        string? material,
        BrowserNewPageOptions? options = null,
        string? script = null,
        string[]? others = null
    )
    {
        Outside.RequireWebBuild();
        IPage page = await chromium.NewPage(
            options
                ?? new()
                {
                    ViewportSize = new() { Width = 720, Height = 200 },
                }
        );
        var assets = new AssetStore();
        foreach (string each in material is null ? [] : (string[])[material, .. others ?? []])
        {
            assets.Keep(Material.Load(each));
        }

        assets.Keep("round", new(Product.FromMesh(Ball)), asProduct: false);
        var viewer = new ViewerPage(new(assets, port: 0, threads: 0), page);
        await viewer.Start(script);
        return viewer;
    }

    /// <summary>With a quarter of the pixels, at an exposure of -1. The materials come first in the picker.</summary>
    public static async Task<ViewerPage> OpenSmall(Chromium chromium, params string[] materials)
    {
        BrowserNewPageOptions options = new()
        {
            ViewportSize = new() { Width = 720, Height = 200 },
            DeviceScaleFactor = 0.5f,
        };
        ViewerPage viewer = await Open(chromium, materials[0], options, others: materials[1..]);
        await viewer.Page.FillAsync("#exposure", "-1");
        return viewer;
    }

    /// <summary>Scores pictures of the ball at an exposure of -1, inside its outline.</summary>
    public static Func<Image, double> AgainstTheRenderer(Material material, RenderSettings light, Image like)
    {
        // The viewer's camera, with the renderer's margin taken out and its scale put in.
        float distance = new Vector2(1.1f, 4.3f).Length(),
            angle = MathF.Asin(1 / distance);
        RenderSettings settings = light with
        {
            Mesh = Ball,
            Width = like.Width,
            Height = like.Height,
            Elevation = MathF.Atan2(1.1f, 4.3f) / Directions.Degree,
            FieldOfView = 2 * angle / Directions.Degree,
            Zoom = 1.12f * MathF.Tan(angle) / MathF.Tan(14 * Directions.Degree),
            IsTransparent = true,
        };
        using var png = new MemoryStream();
        Renderer.Render(material, settings).Save(png, ImageFormat.Png, exposure: -1);
        Image truth = ImageFile.Read(new InputFile("truth", png.ToArray()), new());
        return shown =>
        {
            int[] outside = [.. Enumerable.Range(0, truth.Data.Length).Where(i => truth.Data[i].W < 1)];
            Array.ForEach(outside, i => truth.Data[i] = shown.Data[i] = default);
            return ImageScore.Measure(truth, shown);
        };
    }

    /// <summary>Waits until every request is answered and the picture has that many frames.</summary>
    public Task Settle(int frames = 1) =>
        page.WaitForFunctionAsync(
            "frames => (wantedFrames = frames) && document.body.ariaBusy == 'false' && isRefined()",
            frames,
            new() { PollingInterval = 20 }
        );

    /// <summary>The canvas, in linear values.</summary>
    public async Task<Image> Picture(int frames = 1, string canvas = "canvas")
    {
        await Settle(frames);
        string url = await page.EvaluateAsync<string>("id => document.getElementById(id).toDataURL()", canvas);
        return ImageFile.Read(new InputFile("canvas", Convert.FromBase64String(url.Split(',')[1])), new());
    }

    public async Task<Rgb> Center(int frames = 1)
    {
        Image picture = await Picture(frames);
        return picture[picture.Width / 2, picture.Height / 2];
    }

    public Task Pick(string picker, string label) =>
        page.SelectOptionAsync(picker, new SelectOptionValue { Label = label });

    public async Task<string> Download(string button)
    {
        IDownload download = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync(button));
        return await download.PathAsync();
    }

    /// <summary>As the desktop does it, so that the page gets real entries of the file system.</summary>
    public async Task Drop(string awaited, params string[] files)
    {
        ICDPSession session = await page.Context.NewCDPSessionAsync(page);
        foreach (string type in (string[])["dragEnter", "dragOver", "drop"])
        {
            await session.SendAsync(
                "Input.dispatchDragEvent",
                new()
                {
                    ["type"] = type,
                    ["x"] = 60,
                    ["y"] = 100,
                    ["data"] = new
                    {
                        items = Array.Empty<object>(),
                        files,
                        dragOperationsMask = 1,
                    },
                }
            );
        }

        await page.WaitForSelectorAsync(awaited, new() { State = WaitForSelectorState.Attached });
    }

    public async ValueTask DisposeAsync()
    {
        await page.CloseAsync();
        server.Dispose();
        Assert.Empty(problems);
    }

    private static Mesh UvSphere(int columns, int rows)
    {
        Vector2[] uvs =
        [
            .. from row in Enumerable.Range(0, rows + 1)
            from column in Enumerable.Range(0, columns + 1)
            select new Vector2((float)column / columns, (float)row / rows),
        ];
        Vector3[] points =
        [
            .. from uv in uvs
            let polar = Directions.FromDegrees(180 * uv.Y, 360 * uv.X)
            select new Vector3(-polar.Y, -polar.Z, -polar.X),
        ];
        int[] indices =
        [
            .. from row in Enumerable.Range(0, rows)
            from column in Enumerable.Range(0, columns)
            from corner in (int[])[0, 1, columns + 1, 1, columns + 2, columns + 1]
            select (row * (columns + 1)) + column + corner,
        ];
        return Mesh.FromTriangles(points, indices, normals: points, uvs);
    }

    private async Task Start(string? script)
    {
        page.PageError += (_, error) => problems.Add(error);
        page.Console += (_, message) =>
            problems.AddRange(message.Type == "error" && !message.Text.Contains("status of 400") ? [message.Text] : []);
        page.Request += (_, request) => problems.AddRange(request.Url.Contains(server.Address) ? [] : [request.Url]);
        await page.AddInitScriptAsync(script ?? HoldRefining);
        await page.GotoAsync(server.Address);
        if (script is null)
        {
            await Settle();
        }
    }
}
