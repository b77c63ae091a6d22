using Microsoft.Playwright;

namespace Lustra.Benchmarks;

/// <summary>The tests' page for the three.js package, on the package as it was last built.</summary>
internal static class ThreePage
{
    private static readonly string Web = Path.Combine(Programs.Repository, "web");

    public static bool IsAvailable =>
        ChromiumLauncher.Program is not null && File.Exists(Path.Combine(Web, "dist", "index.js"));

    public static bool ReportIfMissing(string title)
    {
        if (!IsAvailable)
        {
            Bench.Section(title, "Not measured: it needs Chromium, and a build made with npm.");
        }

        return !IsAvailable;
    }

    public static T With<T>(bool usesMesa, Func<IPage, Task<T>> work) =>
        WithAsync(usesMesa, work).GetAwaiter().GetResult();

    private static async Task<T> WithAsync<T>(bool usesMesa, Func<IPage, Task<T>> work)
    {
        Environment.SetEnvironmentVariable("NODE_PATH", Path.Combine(Web, "node_modules"));

        // An alias is resolved in the working folder, so the page and the package get the same copy of three.
        string script = Programs.RunIn(
            Web,
            Path.Combine(Web, "node_modules", ".bin", "esbuild"),
            Path.Combine(Programs.Repository, "tests", "judges", "pages", "three.js"),
            "--bundle",
            "--alias:three=three",
            $"--alias:lustra-three={Path.Combine(Web, "dist", "index.js")}"
        );
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = await ChromiumLauncher.Launch(playwright, usesMesa);
        IPage page = await browser.NewPageAsync();
        await page.AddScriptTagAsync(new() { Content = script });
        return await work(page);
    }
}
