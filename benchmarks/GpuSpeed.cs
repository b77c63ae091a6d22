using Lustra.SphereSets;

namespace Lustra.Benchmarks;

/// <summary>Bakes the sets for the benchmark in <c>gpu</c>, which runs without .NET, and prints its section.</summary>
internal static class GpuSpeed
{
    private static readonly string[] Skies = ["lobby", "sky", "studio_small_03"];

    public static void Run()
    {
        string[] sources = [.. Directory.GetFiles(Bench.Data("rgl"), "*.bsdf").Order(), "brushed-metal", "satin"];
        Print("Frames on a GPU", sources);
    }

    public static void WithFinishes() => Print("Finishes on a GPU", FinishSpeed.Sources, "--finishes");

    private static void Print(string title, string[] sources, params string[] flags)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("lustra-gpu-");
        List<string> arguments = [Path.Combine(Programs.Repository, "benchmarks", "gpu", "run.js"), .. flags];
        foreach (string source in sources)
        {
            arguments.Add(Path.Combine(folder.FullName, $"{Path.GetFileNameWithoutExtension(source)}.ktx2"));
            File.WriteAllBytes(arguments[^1], SphereSet.Bake(Material.Load(source).Brdf).ToBytes());
        }

        arguments.AddRange(Skies.Select(sky => Bench.Data($"environments/{sky}_1k.hdr")));
        var (code, section, errors) = Programs.Try(Programs.Repository, "node", [.. arguments]);
        folder.Delete(recursive: true);
        if (code == 0)
        {
            Console.Write(section);
        }
        else
        {
            Bench.Section(title, $"Not measured. {errors.TrimEnd().Split('\n')[^1]}");
        }
    }
}
