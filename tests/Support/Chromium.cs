using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace Lustra.Tests.Support;

/// <summary>The system's Chromium, started once and on first use. It reaches nothing but the tests' own pages.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Quiet =
    [
        "--disable-quic",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ];

    // Several times as fast as the browser's own SwiftShader.
    private static readonly string[] OnMesa = ["--use-gl=angle", "--use-angle=gl-egl", "--ignore-gpu-blocklist", "--enable-gpu"];

    private readonly Dictionary<bool, Task<IBrowser>> browsers = [];
    private readonly Lazy<Task<IPlaywright>> playwright = new(Playwright.CreateAsync);

    public async Task<IPage> NewPage(BrowserNewPageOptions? options = null, bool usesMesa = true)
    {
        string? program = Outside.OnPath("chromium") ?? Outside.OnPath("chromium-browser") ?? Outside.OnPath("google-chrome");
        if (program is null)
        {
            Outside.Missing("needs Chromium on the PATH");
        }

        Task<IBrowser>? browser;
        lock (browsers)
        {
            browser = browsers.TryGetValue(usesMesa, out browser) ? browser : browsers[usesMesa] = Launch(program, usesMesa);
        }

        IPage page = await (await browser).NewPageAsync(options);
        page.SetDefaultTimeout(120_000);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (Task<IBrowser> browser in browsers.Values)
        {
            await (await browser).CloseAsync();
        }

        if (playwright.IsValueCreated)
        {
            (await playwright.Value).Dispose();
        }
    }

    private async Task<IBrowser> Launch(string program, bool usesMesa) =>
        await (await playwright.Value).Chromium.LaunchAsync(
            new() { ExecutablePath = program, Args = [.. Quiet, .. usesMesa ? OnMesa : []] }
        );
}
