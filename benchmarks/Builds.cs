using System.Reflection;
using System.Runtime.Loader;

namespace Lustra.Benchmarks;

/// <summary>The other builds that this one is measured against. Each is made on first use, under artifacts.</summary>
internal static class Builds
{
    public const string ReleaseCommit = "c1e2e3d";

    private static readonly Lazy<string> ReleasedFolder = new(() =>
    {
        string source = Artifact(ReleaseCommit),
            output = Path.Combine(source, "tool");
        if (!File.Exists(Path.Combine(output, "Lustra.Cli.dll")))
        {
            string archive = $"{Directory.CreateDirectory(source).FullName}.tar";
            Programs.RunIn(Programs.Repository, "git", "archive", "-o", archive, ReleaseCommit);
            System.Formats.Tar.TarFile.ExtractToDirectory(archive, source, overwriteFiles: true);
            Programs.RunIn(source, "dotnet", "publish", "src/Lustra.Cli", "-p:RunAnalyzers=false", "-o", output);
        }

        return output;
    });

    private static readonly Lazy<string> NativeProgram = new(() =>
    {
        if (Environment.GetEnvironmentVariable("LUSTRA_EXECUTABLE") is [_, ..] built)
        {
            return built;
        }

        Programs.RunIn(
            Programs.Repository,
            "dotnet",
            "publish",
            "src/Lustra.Cli",
            "-p:Native=true",
            "-o",
            Artifact("native")
        );
        return Path.Combine(Artifact("native"), "lustra");
    });

    private delegate void Batch<TColor>(ReadOnlySpan<Vector3> lights, ReadOnlySpan<Vector3> views, Span<TColor> values);

    /// <summary>The words that start each build's command.</summary>
    public static string[] Tool => ["dotnet", Path.Combine(AppContext.BaseDirectory, "Lustra.Cli.dll")];

    public static string[] Released => ["dotnet", Path.Combine(ReleasedFolder.Value, "Lustra.Cli.dll")];

    public static string[] Native => [NativeProgram.Value];

    public static string Run(string[] build, params string[] arguments) =>
        Programs.Run(build[0], [.. build[1..], .. arguments]);

    /// <summary>A job in which the released library, loaded beside this one, evaluates a material.</summary>
    public static Action ReleasedBatch(string material, Vector3[] lights, Vector3[] views)
    {
        Assembly library = new FolderContext(ReleasedFolder.Value).LoadFromAssemblyName(new("Lustra"));
        Type type = library.GetType(typeof(Material).FullName!)!;
        object? brdf = type.GetProperty(nameof(Material.Brdf))!
            .GetValue(type.GetMethod(nameof(Material.Load), [typeof(string)])!.Invoke(null, [material]));
        return (Action)
            typeof(Builds)
                .GetMethod(nameof(Bind), BindingFlags.NonPublic | BindingFlags.Static)!
                .MakeGenericMethod(library.GetType(typeof(Rgb).FullName!)!)
                .Invoke(null, [brdf, lights, views])!;
    }

    private static string Artifact(string name) => Path.Combine(Programs.Repository, "artifacts", name);

    private static Action Bind<TColor>(object brdf, Vector3[] lights, Vector3[] views)
    {
        var evaluate = (Batch<TColor>)Delegate.CreateDelegate(typeof(Batch<TColor>), brdf, nameof(Brdf.Evaluate));
        var values = new TColor[lights.Length];
        return () => evaluate(lights, views, values);
    }

    private sealed class FolderContext(string folder) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName) =>
            Path.Combine(folder, $"{assemblyName.Name}.dll") is var path && File.Exists(path)
                ? LoadFromAssemblyPath(path)
                : null;
    }
}
