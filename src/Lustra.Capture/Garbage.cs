namespace Lustra.Capture;

/// <summary>Left to itself, the collector would let several large pictures pile up.</summary>
internal static class Garbage
{
    private const long LargeBytes = 32_000_000;

    /// <summary>Collects now, if what was just dropped is about this large and that is worth the pause.</summary>
    public static void Sweep(long bytes)
    {
        if (bytes > LargeBytes)
        {
            GC.Collect();
        }
    }
}
