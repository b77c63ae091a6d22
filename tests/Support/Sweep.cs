namespace Lustra.Tests.Support;

/// <summary>
/// A test with <c>[Trait(Sweep.Name, Sweep.Sample)]</c> takes a sample of a data set, or of an engine's releases. The
/// benchmarks' section <c>sweeps</c> runs the same tests on the whole of it, and reports each bound that is missed.
/// </summary>
internal static class Sweep
{
    public const string Name = "Sweep",
        Sample = "Sample";

    public static bool IsWhole { get; } = Environment.GetEnvironmentVariable("LUSTRA_SWEEP") == "1";

    public static T[] Over<T>(T[] whole, params T[] sample) => IsWhole ? whole : sample;
}
