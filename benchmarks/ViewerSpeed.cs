using System.Diagnostics;
using Microsoft.Playwright;

namespace Lustra.Benchmarks;

/// <summary>How soon the viewer's picture is sharp where there is no GPU.</summary>
internal static class ViewerSpeed
{
    // The bar under the picture passes its first step when a frame has been drawn at full size.
    private const string IsSharp =
            "() => document.body.ariaBusy == 'false' && document.querySelector('#refined').value * 97 > 1.5",
        Finish =
            "document.querySelector('#canvas').getContext('webgl2').readPixels(0, 0, 1, 1, 0x1908, 0x1401, new "
                + "Uint8Array(4))";

    public static void Run()
    {
        Bench.Section(
            "The viewer",
            """
            Seconds until a frame at full size has been drawn, in a window of 1280 x 800 in Chromium, from the .NET
            tool. SwiftShader is Chromium's own software GL, and Mesa's is the faster one of Linux. After an input, the
            time is the worst of three, each given while the picture was refining.
            """
        );
        (string Name, string[] Arguments)[] views =
        [
            ("nothing: `colour-flip` against its fit", []),
            ("`brushed-metal`, on the bunny", ["brushed-metal", "--mesh", Bench.Data("meshes/stanford-bunny.obj")]),
            ("the maps of `factory_wall`", [Bench.Data("maps/factory_wall")]),
        ];
        Bench.Table(
            "opened with | software GL | from opening the page | after orbiting | after moving a slider",
            from view in views
            from usesMesa in (bool[])[false, true]
            select $"{view.Name} | {(usesMesa ? "Mesa" : "SwiftShader")} | "
                + Measure(view.Arguments, usesMesa).GetAwaiter().GetResult()
        );
    }

    private static async Task<string> Measure(string[] arguments, bool usesMesa)
    {
        using var server = new ViewerProcess(Builds.Tool, arguments);
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = await ChromiumLauncher.Launch(playwright, usesMesa);
        IPage page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1280, Height = 800 },
            }
        );
        async Task<double> Time(int rounds, Func<int, Task> input)
        {
            double worst = 0;
            for (int round = 0; round < rounds; round++)
            {
                await Task.Delay(400 * round);
                var clock = Stopwatch.StartNew();
                await input(round);
                await page.WaitForFunctionAsync(IsSharp, options: new() { PollingInterval = 30 });
                await page.EvaluateAsync(Finish);
                worst = Math.Max(worst, clock.Elapsed.TotalSeconds);
            }

            return worst;
        }

        double opening = await Time(1, _ => page.GotoAsync(server.Address));
        await page.FocusAsync("#canvas");
        double orbit = await Time(3, _ => page.Keyboard.PressAsync("ArrowLeft"));
        await page.Locator("#editor [type=range]").First.FocusAsync();
        double slider = await Time(3, _ => page.Keyboard.PressAsync("ArrowRight"));
        return $"{opening:F1} | {orbit:F1} | {slider:F1}";
    }
}

/// <summary>A viewer that runs until it is disposed.</summary>
internal sealed class ViewerProcess : IDisposable
{
    private readonly Process process;

    public ViewerProcess(string[] build, string[] arguments)
    {
        process = Process.Start(
            new ProcessStartInfo(build[0], [.. build[1..], "view", "--no-open", .. arguments])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        Address = process.StandardOutput.ReadLine() ?? throw new InvalidOperationException("The viewer did not start.");
    }

    public string Address { get; }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }
}
