namespace Lustra.Capture;

/// <summary>Forces garbage collections, without which several large images would pile up in memory.</summary>
internal static class Garbage
{
    private const long LargeBytes = 32_000_000;

    /// <summary>Collects if the memory just released, in bytes, is enough to be worth the pause.</summary>
    public static void Sweep(long bytes)
    {
        if (bytes > LargeBytes)
        {
            GC.Collect();
        }
    }
}
