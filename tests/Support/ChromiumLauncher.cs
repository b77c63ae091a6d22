using Microsoft.Playwright;

namespace Lustra.Tests.Support;

/// <summary>
/// Starts the system's Chromium so that it reaches nothing but our own pages. The benchmarks use it too.
/// </summary>
internal static class ChromiumLauncher
{
    // The shell opens a page in a sixth of the time, as it builds no window with an address bar around it.
    private static readonly string[] Names =
    [
        "chromium-headless-shell",
        "chromium",
        "chromium-browser",
        "google-chrome",
    ];

    private static readonly string[] Quiet =
    [
        "--disable-quic",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ];

    // Several times as fast as the browser's own SwiftShader.
    private static readonly string[] OnMesa =
    [
        "--use-gl=angle",
        "--use-angle=gl-egl",
        "--ignore-gpu-blocklist",
        "--enable-gpu",
    ];

    private static readonly string[] WithWebGpu =
    [
        .. "--enable-unsafe-webgpu --enable-features=Vulkan --enable-unsafe-swiftshader".Split(' '),
        .. "--use-angle=swiftshader --use-vulkan=swiftshader --use-webgpu-adapter=swiftshader".Split(' '),
    ];

    public static string? Program => Names.Select(Programs.OnPath).FirstOrDefault(path => path is not null);

    public static Task<IBrowser> Launch(IPlaywright playwright, bool usesMesa) =>
        playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Program, Args = [.. Quiet, .. usesMesa ? OnMesa : WithWebGpu] }
        );
}
