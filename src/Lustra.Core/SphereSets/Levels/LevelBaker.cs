using System.Runtime.InteropServices;
using Lustra.Runtime;
using Lustra.Runtime.Levels;

namespace Lustra.SphereSets.Levels;

/// <summary>Blurs the source of an aligned set into the levels that its file holds.</summary>
internal static class LevelBaker
{
    // In fewer bytes than these, levels are better made from the sharp texels when the file is loaded.
    private const int LeastBytes = 12 * 1024;

    // The key's length, name and padding.
    private const int KeyBytes = 20;

    // A measurement has noise that the set's texels lack, so it takes more samples.
    private const int Fineness = 2;

    /// <summary>The levels as they are read back from so many bytes, or null if that is too little room.</summary>
    public static BlurredLevels? Bake(Brdf source, StoredSet set, long room, int threads)
    {
        if (room < LeastBytes)
        {
            return null;
        }

        void Evaluate(Vector3[] lights, Vector3[] views, Vector3[] values, int count)
        {
            Span<Rgb> colors = MemoryMarshal.Cast<Vector3, Rgb>(values.AsSpan(0, count));
            source.EvaluateAll(lights.AsSpan(0, count), views.AsSpan(0, count), colors);
            foreach (ref Rgb color in colors)
            {
                color = color.Map(static channel => float.IsFinite(channel) ? Math.Max(channel, 0) : 0);
            }
        }

        var maker = new LevelMaker(set, Evaluate, Fineness);
        Workers.For(maker.Plan.Depth, threads, maker.FillSlice);
        return LevelWriter.Write(maker.Finish(), room - KeyBytes) is { } file ? LevelFile.Read(file) : null;
    }
}
