using Lustra.Imaging;
using Lustra.Runtime;
using Lustra.SphereSets;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

/// <summary>Calls into a page of tests/judges/pages. The benchmarks use it too.</summary>
internal static class ThreeProbe
{
    public static Task LoadEnvironment(this IPage page, string name, string path) =>
        page.EvaluateAsync(
            "([name, file]) => loadEnvironment(name, file)",
            new[] { name, Convert.ToBase64String(File.ReadAllBytes(path)) }
        );

    /// <summary>The first frame of a new material.</summary>
    public static async Task<Image> Probe(
        this IPage page,
        SphereSet set,
        string? environment = null,
        double[]? light = null,
        EnvironmentDetail detail = EnvironmentDetail.High,
        int side = 128
    ) =>
        Pictures.FromGl(
            await page.EvaluateAsync<string>(
                "job => probe(job)",
                new
                {
                    set = set.Base64(),
                    environment,
                    light,
                    environmentDetail = Name(detail),
                    side,
                }
            )
        );

    public static double[] ToJs(this Vector3 direction) => [direction.X, direction.Y, direction.Z];

    public static string Base64(this SphereSet set) => Convert.ToBase64String(set.ToBytes());

    public static string Base64(this Lustra.Export.ExportFile file) => Convert.ToBase64String(file.Bytes.Span);

    public static string Name(EnvironmentDetail detail) => detail.ToString().ToLowerInvariant();
}
