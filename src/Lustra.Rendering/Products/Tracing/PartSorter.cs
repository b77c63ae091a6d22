using Lustra.Rendering;

namespace Lustra.Products.Tracing;

/// <summary>One thread's counting sort of hits by their part, so that each packet has one material.</summary>
internal sealed class PartSorter(int partCount, int capacity)
{
    private readonly int[] starts = new int[partCount + 1];
    private readonly PathVertex[] sorted = new PathVertex[capacity];

    /// <summary>How many of the first sorted hits make a packet.</summary>
    public static int PacketLength(ReadOnlySpan<PathVertex> hits)
    {
        int length = 1;
        while (length < Math.Min(Lanes, hits.Length) && hits[length].Surface.Part == hits[0].Surface.Part)
        {
            length++;
        }

        return length;
    }

    public ReadOnlySpan<PathVertex> Sort(ReadOnlySpan<PathVertex> hits)
    {
        if (hits.IsEmpty || partCount == 1)
        {
            return hits;
        }

        Array.Clear(starts);
        foreach (ref readonly PathVertex hit in hits)
        {
            starts[hit.Surface.Part + 1]++;
        }

        for (int part = 1; part < partCount; part++)
        {
            starts[part] += starts[part - 1];
        }

        foreach (ref readonly PathVertex hit in hits)
        {
            sorted[starts[hit.Surface.Part]++] = hit;
        }

        return sorted.AsSpan(0, hits.Length);
    }
}
