using System.Runtime.InteropServices;
using Lustra.Runtime.Levels;

namespace Lustra.SphereSets.Levels;

/// <summary>Packs the blurred levels of an aligned set, as <see cref="LevelFile"/> reads them.</summary>
internal sealed class LevelWriter : LevelCoder
{
    // The finest step is lost in the rounding of RGB9E5, and the coarsest leaves next to nothing to store.
    private const float FinestStep = 0.005f,
        CoarsestStep = 1;
    private const int Bisections = 7;

    // Rounding a little toward 0 saves more bytes than it adds error.
    private const float Rounding = 0.4f;

    private readonly List<byte> bytes = [];
    private uint low,
        range = uint.MaxValue;

    private LevelWriter(LevelPlan plan)
        : base(plan) { }

    /// <summary>The levels with the finest step that fits into so many bytes; null if none does.</summary>
    public static byte[]? Write(BlurredLevels levels, long room)
    {
        float[] coefficients = Array.ConvertAll(levels.Roots, root => MathF.Log(1 + (root * root / Knee)));
        Transform(coefficients, levels.Plan, isInverse: false);
        var (fine, coarse, step) = (FinestStep, CoarsestStep, FinestStep);
        byte[]? best = null;
        for (int tried = 0; tried <= Bisections && coarse > fine; tried++, step = MathF.Sqrt(fine * coarse))
        {
            byte[] packed = new LevelWriter(levels.Plan).Write(levels.Plan, coefficients, step);
            (fine, coarse, best) = packed.Length <= room ? (fine, step, packed) : (step, coarse, best);
        }

        return best;
    }

    protected override bool CodeBit(uint chance, bool bit)
    {
        uint bound = (range >> ChanceBits) * chance;
        range = bit ? range - bound : bound;
        if (bit && (low += bound) < bound)
        {
            // The sum has carried into the bytes that are written.
            for (int at = bytes.Count - 1; ++CollectionsMarshal.AsSpan(bytes)[at] == 0; at--) { }
        }

        if (range < LeastRange)
        {
            range <<= 8;
            PutByte();
        }

        return bit;
    }

    private byte[] Write(LevelPlan plan, float[] coefficients, float step)
    {
        Code(Array.ConvertAll(coefficients, value => (int)((value / step) + float.CopySign(Rounding, value))));
        for (int count = 0; count < 4; count++)
        {
            PutByte();
        }

        return [(byte)plan.Count, .. MemoryMarshal.AsBytes<float>([step, plan.Widths.X, .. plan.Slopes]), .. bytes];
    }

    private void PutByte()
    {
        bytes.Add((byte)(low >> 24));
        low <<= 8;
    }
}
