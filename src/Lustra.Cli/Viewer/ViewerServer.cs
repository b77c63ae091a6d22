using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Lustra.Cli.Viewer;

/// <summary>Serves the viewer on loopback, to its own page alone.</summary>
internal sealed class ViewerServer : IDisposable
{
    public const int MaxUploadBytes = 256 << 20;

    private const int MaxRequestBytes = 1 << 20;

    // A product's textures are read from blobs and data URIs, and its decoders are WebAssembly in workers from blobs.
    private const string PagePolicy =
        "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:; "
        + "connect-src 'self' blob: data:; img-src 'self' blob: data:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    // The transcoder of KTX2 textures evaluates text. It runs in a worker that can reach nothing.
    private const string WorkerRoute = "/decoders/worker.js",
        WorkerPolicy = "default-src 'none'; script-src blob: 'unsafe-eval'";

    private static readonly string[] Decoders =
    [
        "worker.js",
        "draco_wasm_wrapper.js",
        "draco_decoder.wasm",
        "basis_transcoder.js",
        "basis_transcoder.wasm",
    ];

    private readonly WebApplication app;
    private readonly DroppedFolders folders = new();

    /// <summary>Starts listening; port 0 is any free one.</summary>
    public ViewerServer(AssetStore assets, int port, int threads)
    {
        // The empty builder reads no settings, so no file or variable can make it listen elsewhere.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(IPAddress.Loopback, port);
                kestrel.Limits.MaxRequestBodySize = MaxRequestBytes;
            });
        builder
            .Services.AddRoutingCore()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(1));
        app = builder.Build();
        app.Use(Guard);
        MapFile("/", "viewer.html", "text/html");
        MapFile("/viewer.js", "viewer.js", "text/javascript");
        MapFile("/viewer.css", "viewer.css", "text/css");
        MapFile("/icon.svg", "icon.svg", "image/svg+xml");
        foreach (string name in Decoders)
        {
            string type = FileNames.Extension(name) == ".js" ? "text/javascript" : "application/wasm";
            MapFile($"/decoders/{name}", $"viewer.{name}", type);
        }

        MapApi(assets, threads);
        try
        {
            app.Start();
        }
        catch (Exception e) when (e is IOException or SocketException)
        {
            throw new LustraException($"Port {port} is taken or not allowed. Choose another, or leave --port out.", e);
        }
    }

    public string Address => $"{app.Urls.Single()}/";

    /// <summary>Blocks until Ctrl-C.</summary>
    public void WaitForShutdown() => app.WaitForShutdown();

    public void Dispose()
    {
        app.StopAsync().GetAwaiter().GetResult();
        ((IDisposable)app).Dispose();
        folders.Dispose();
    }

    // Any site can make a browser call loopback. Checking Host blocks DNS rebinding, and checking Origin and
    // Sec-Fetch-Site blocks cross-site requests.
    private static bool IsFromOwnPage(HttpRequest request) =>
        request.Host.Host is "127.0.0.1" or "localhost"
        && (request.Headers.Origin.Count == 0 || request.Headers.Origin == $"http://{request.Host}")
        && (
            !request.Path.StartsWithSegments("/api")
            || request.Headers["Sec-Fetch-Site"].ToString() is "" or "same-origin" or "none"
        );

    private static async Task Guard(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = context.Request.Path == WorkerRoute ? WorkerPolicy : PagePolicy;
        (headers.XContentTypeOptions, headers.CacheControl) = ("nosniff", "no-store");
        Task Refuse(int status, string message) => Results.Text(message, statusCode: status).ExecuteAsync(context);

        try
        {
            await (
                IsFromOwnPage(context.Request)
                    ? next(context)
                    : Refuse(403, "The viewer answers only its own page, at 127.0.0.1 or localhost.")
            );
        }
        catch (Exception e)
            when (e is LustraException or JsonException or BadHttpRequestException or OutOfMemoryException)
        {
            string message = e is LustraException refusal ? Note.Word(refusal.Diagnostic) : e.Message;
            await Refuse((e as BadHttpRequestException)?.StatusCode ?? 400, message);
        }
    }

    private static long AdmitUpload(HttpContext context)
    {
        if (context.Request.ContentLength is not (>= 0 and <= MaxUploadBytes and var length))
        {
            throw new BadHttpRequestException(
                $"An upload must state its length, of at most {MaxUploadBytes >> 20} MiB. "
                    + "Name a larger file on the command line.",
                413
            );
        }

        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = length;
        return length;
    }

    private static async Task<Asset> UploadFile(HttpContext context, AssetStore assets)
    {
        byte[] bytes = new byte[AdmitUpload(context)];
        await context.Request.Body.ReadExactlyAsync(bytes, context.RequestAborted);
        return assets.Upload(context.Request.Query["name"].ToString().Split('/', '\\')[^1], bytes);
    }

    private async Task<Asset> UploadFolder(HttpContext context, AssetStore assets)
    {
        AdmitUpload(context);
        assets.CheckRoom();
        var (material, leftOut) = await folders.OpenMaterial($"{context.Request.Query["name"]}", context.Request);
        return assets.Upload(material) with { LeftOut = leftOut };
    }

    private Task<Asset> UploadModel(HttpContext context, AssetStore assets)
    {
        AdmitUpload(context);
        assets.CheckRoom();
        return folders.OpenModel($"{context.Request.Query["name"]}", context.Request, assets);
    }

    /// <summary>A file of the page, built by npm and embedded in this assembly.</summary>
    public static byte[] PageFile(string name)
    {
        using var file = new BinaryReader(
            typeof(ViewerServer).Assembly.GetManifestResourceStream($"web/{name}")
                ?? throw new LustraException(
                    "This build has no viewer, as it was made without npm (-p:Web=false). Install Node.js 20 or "
                        + "later, and build again without that option."
                )
        );
        return file.ReadBytes((int)file.BaseStream.Length);
    }

    private void MapFile(string route, string name, string type)
    {
        byte[] bytes = PageFile(name);
        Get(route, _ => Results.Bytes(bytes, type == "application/wasm" ? type : $"{type}; charset=utf-8"));
    }

    private void MapApi(AssetStore assets, int threads)
    {
        var cache = new MaterialCache(assets, threads);
        var (scene, materials) = (new SceneRoutes(assets), new MaterialRoutes(cache, threads));
        var products = new ProductRoutes(assets, cache, threads);
        Get("/api/catalog", _ => scene.Catalog());
        Get("/api/mesh", scene.Mesh);
        Get("/api/environment", scene.Environment);
        Get("/api/product", products.Open);
        Post("/api/facts", materials.Facts);
        Post("/api/sample", materials.Sample);
        Post("/api/shading", materials.Shading);
        Post("/api/finish-maps", materials.FinishMaps);
        Post("/api/score", materials.Score);
        Post("/api/lobe", materials.Lobe);
        Post("/api/images", materials.Images);
        Post("/api/race", materials.Race);
        Post("/api/save", new SaveRoute(cache, threads).Save);
        Post("/api/save-product", ViewerJson.Default.ProductRequest, products.Save);
        Upload("/api/models", context => UploadModel(context, assets));
        Upload("/api/files", context => UploadFile(context, assets));
        Upload("/api/folders", context => UploadFolder(context, assets));
    }

    private void Upload(string route, Func<HttpContext, Task<Asset>> receive) =>
        app.MapPost(route, async context =>
            await context.Response.WriteAsJsonAsync(await receive(context), ViewerJson.Default.Asset)
        );

    private void Get(string route, Func<string, IResult> answer) =>
        app.MapGet(route, context => answer(context.Request.Query["id"].ToString()).ExecuteAsync(context));

    private void Post(string route, Func<MaterialRequest, IResult> answer) =>
        Post(route, ViewerJson.Default.MaterialRequest, answer);

    // Each request gets its own thread, since a bake of a second on the pool would delay the replies to a slider.
    private void Post<T>(string route, JsonTypeInfo<T> body, Func<T, IResult> answer) =>
        app.MapPost(route, async context =>
        {
            T request =
                await JsonSerializer.DeserializeAsync(context.Request.Body, body)
                ?? throw new JsonException("The request is empty.");
            IResult result = await Task.Factory.StartNew(
                () => answer(request),
                context.RequestAborted,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            await result.ExecuteAsync(context);
        });
}
