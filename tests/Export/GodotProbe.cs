using System.Runtime.InteropServices;
using System.Text.Json;
using Lustra.Imaging;
using Lustra.Rendering;

namespace Lustra.Tests.Export;

/// <summary>One picture of the probe: under a sky, or else under a lamp at PHI = 50.</summary>
/// <param name="Material">The text of a resource.</param>
/// <param name="Size">The side in pixels.</param>
/// <param name="Sky">Twice as wide as it is high.</param>
/// <param name="IsSavedAgain">Whether Godot saves the material and loads it again before it draws.</param>
internal sealed record GodotJob(string Material, int Size, EnvironmentMap? Sky = null, bool IsSavedAgain = false)
{
    /// <summary>The size of the filtered sky, from 32. Godot's default of 128 takes seconds on software GL.</summary>
    public int RadianceSide { get; init; } = 128;
}

/// <summary>Draws the probe in Godot 3, on a display of its own. The benchmarks use it too.</summary>
internal static class GodotProbe
{
    public static bool IsAvailable => Programs.OnPath("godot3") is not null && Programs.OnPath("xvfb-run") is not null;

    /// <summary>Godot's own material, with the parameters of the metallic-roughness model.</summary>
    public static string Spatial(Rgb baseColor, float metallic, float roughness)
    {
        Rgb encoded = baseColor.Map(channel => Srgb.ToByte(Math.Clamp(channel, 0, 1)) / 255f);
        return FormattableString.Invariant(
            $"""
            [gd_resource type="SpatialMaterial" format=2]
            [resource]
            albedo_color = Color( {encoded.R}, {encoded.G}, {encoded.B}, 1 )
            metallic = {metallic:F4}
            roughness = {roughness:F4}
            """
        );
    }

    public static Image[] Draw(params GodotJob[] jobs)
    {
        DirectoryInfo project = Directory.CreateTempSubdirectory("lustra-godot-");
        try
        {
            Prepare(project.FullName, jobs);

            // Godot waits for ever after an error in a script, hence the time limit.
            Programs.Run(
                "xvfb-run",
                "-a",
                "timeout",
                "400",
                "godot3",
                "--path",
                project.FullName,
                "--audio-driver",
                "Dummy",
                "-s",
                "probe.gd"
            );
            using FileStream pixels = File.OpenRead(Path.Combine(project.FullName, "probes.raw"));
            return Array.ConvertAll(jobs, job =>
            {
                var image = new Image(job.Size, job.Size, hasAlpha: false);
                pixels.ReadExactly(MemoryMarshal.AsBytes(image.Data.AsSpan()));
                return image;
            });
        }
        finally
        {
            project.Delete(recursive: true);
        }
    }

    private static void Prepare(string project, GodotJob[] jobs)
    {
        foreach (string file in Directory.GetFiles(Path.Combine(Programs.Repository, "tests", "judges", "godot")))
        {
            File.Copy(file, Path.Combine(project, Path.GetFileName(file)));
        }

        List<string> materials = [.. jobs.Select(job => job.Material).Distinct()];
        List<EnvironmentMap> skies = [.. jobs.Select(job => job.Sky).OfType<EnvironmentMap>().Distinct()];
        materials.ForEach(text => File.WriteAllText(Path.Combine(project, $"{materials.IndexOf(text)}.tres"), text));
        skies.ForEach(sky =>
            File.WriteAllBytes(
                Path.Combine(project, $"{skies.IndexOf(sky)}.raw"),
                MemoryMarshal.AsBytes(sky.Image.Data.AsSpan())
            )
        );
        var list = jobs.Select(job => new
        {
            material = $"res://{materials.IndexOf(job.Material)}.tres",
            size = job.Size,
            sky = job.Sky is null ? null : $"res://{skies.IndexOf(job.Sky)}.raw",
            skyWidth = job.Sky?.Image.Width,
            radianceSize = (int)Math.Log2(job.RadianceSide / 32),
            resave = job.IsSavedAgain,
        });
        File.WriteAllText(Path.Combine(project, "jobs.json"), JsonSerializer.Serialize(list));
    }
}
