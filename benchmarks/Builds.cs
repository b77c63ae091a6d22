namespace Lustra.Benchmarks;

/// <summary>The two builds of the command. The native one is made on first use, under artifacts.</summary>
internal static class Builds
{
    private static readonly Lazy<string> NativeProgram = new(() =>
    {
        if (Environment.GetEnvironmentVariable("LUSTRA_EXECUTABLE") is [_, ..] built)
        {
            return built;
        }

        string folder = Path.Combine(Programs.Repository, "artifacts", "native");
        Programs.RunIn(Programs.Repository, "dotnet", "publish", "src/Lustra.Cli", "-p:Native=true", "-o", folder);
        return Path.Combine(folder, "lustra");
    });

    /// <summary>The words that start each build's command.</summary>
    public static string[] Tool => ["dotnet", Path.Combine(AppContext.BaseDirectory, "Lustra.Cli.dll")];

    public static string[] Native => [NativeProgram.Value];

    public static string Run(string[] build, params string[] arguments) =>
        Programs.Run(build[0], [.. build[1..], .. arguments]);
}
