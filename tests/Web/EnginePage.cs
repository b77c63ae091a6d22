using System.Collections.Concurrent;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.Runtime;
using Lustra.SphereSets;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

/// <summary>
/// A page of tests/judges/pages, lent to one test at a time. Disposing of it hands it on to the next test, with its
/// compiled shaders and its prefiltered skies.
/// </summary>
public sealed class EnginePage(IPage page, ConcurrentBag<EnginePage> idle) : IDisposable
{
    private readonly HashSet<string> skies = [];

    public IPage Page => page;

    /// <summary>Loads a sky of the test data or else the given file, unless the page has one of that name.</summary>
    public Task LoadSky(string name, string? path = null) =>
        skies.Add(name) ? page.LoadEnvironment(name, path ?? Outside.SkyFile(name)) : Task.CompletedTask;

    /// <summary>The first frame of a new material under a sky.</summary>
    public async Task<Image> UnderSky(
        SphereSet set,
        string sky,
        EnvironmentDetail detail = EnvironmentDetail.High,
        int side = EnvironmentScore.Size
    )
    {
        await LoadSky(sky);
        return await page.Probe(set, sky, detail: detail, side: side);
    }

    /// <summary>Any job that the page's <c>probe</c> takes.</summary>
    public async Task<Image> Draw(object job) =>
        Pictures.FromGl(await page.EvaluateAsync<string>("job => probe(job)", job));

    /// <summary>A job with several <c>lights</c>.</summary>
    public async Task<Image[]> DrawEach(object job) =>
        Array.ConvertAll(await page.EvaluateAsync<string[]>("job => probe(job)", job), Pictures.FromGl);

    /// <summary>A ball on a floor with one of the engine's features; without a set, in its own Lambert.</summary>
    public async Task<Image> Feature(string name, string? set) =>
        Pictures.FromGl(await page.EvaluateAsync<string>("job => feature(job)", new { name, set }));

    public void Dispose()
    {
        if (!page.IsClosed)
        {
            idle.Add(this);
        }
    }
}
