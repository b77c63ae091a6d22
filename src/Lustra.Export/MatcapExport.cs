using Lustra.Reflectance.Finishes;
using Lustra.Rendering;

namespace Lustra.Export;

/// <summary>
/// One picture of a ball under an environment, which any program can look up by the view-space normal.
/// </summary>
internal static class MatcapExport
{
    private const int Samples = 256;

    public static ExportResult Create(ExportJob job)
    {
        int size = job.Options.Size ?? ExportOptions.DefaultSize;
        RenderSettings settings = new()
        {
            IsProbe = true,
            Width = size,
            Height = size,
            Environment = job.Options.Environment ?? EnvironmentMap.BuiltIn("studio"),
            Samples = Samples,
            Threads = job.Threads,
        };
        Image ball = Renderer.Render(job.Material, settings, job.Progress, job.Progress.Token);
        ExtendRim(ball);
        job.KeepsSparkle = Finished.Sparkles(job.Material.Brdf);
        if (job.Material.HasMaps || !job.Material.Brdf.IsIsotropic || job.KeepsSparkle)
        {
            job.Warn(
                Code.MatcapFollowsView,
                "a matcap knows only the normal, so maps, grain and flakes stay as on its ball, and do not follow "
                    + "the mesh."
            );
        }

        return new(Template.Fill("matcap.md"), ExportFile.Of("matcap.png", ball), ExportFile.Of("matcap.exr", ball));
    }

    // Filtering and mipmaps reach past the disc, and black there would draw a dark outline around every object.
    private static void ExtendRim(Image ball)
    {
        float radius = ball.Width / 2f;
        for (int y = 0; y < ball.Height; y++)
        {
            for (int x = 0; x < ball.Width; x++)
            {
                Vector2 offset = new(x + 0.5f - radius, y + 0.5f - radius);
                if (offset.Length() >= radius)
                {
                    Vector2 inside = (Vector2.Normalize(offset) * (radius - 1)) + new Vector2(radius);
                    ball.Row(y)[x] = ball.Row((int)inside.Y)[(int)inside.X];
                }
            }
        }
    }
}
