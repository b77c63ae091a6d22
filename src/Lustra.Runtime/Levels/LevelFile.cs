using Lustra.Runtime.Files;

namespace Lustra.Runtime.Levels;

/// <summary>Reads the blurred levels of an aligned set. docs/formats.md describes the key.</summary>
internal sealed class LevelFile : LevelCoder
{
    private readonly byte[] bytes;
    private int position;
    private uint range = uint.MaxValue,
        code;

    private LevelFile(LevelPlan plan, byte[] bytes, int start)
        : base(plan)
    {
        (this.bytes, position) = (bytes, start);
        for (int count = 0; count < 4; count++)
        {
            TakeByte();
        }
    }

    public static BlurredLevels Read(byte[] bytes)
    {
        int count = bytes.FirstOrDefault(),
            start = 1 + (4 * (count + 3));
        Check(count is >= 1 and <= LevelPlan.MaxLevels && start <= bytes.Length, "have an impossible count");
        float[] header = [.. Enumerable.Range(0, count + 3).Select(i => BitConverter.ToSingle(bytes, 1 + (4 * i)))],
            slopes = [.. header.Skip(2)];
        var (step, width) = (header[0], header[1]);
        Check(header.All(number => number is >= 1e-5f and <= 1), "have a number that is out of range");
        bool rises = slopes.Zip(slopes.Skip(1), (low, high) => high >= Math.Max(1.1 * low, 0.05 * width)).All(so => so);
        Check(rises && slopes[count] == LevelPlan.WidestSlope, "have slopes that do not rise to 0.3");

        var plan = new LevelPlan(new(width), slopes, symmetry: null);
        var file = new LevelFile(plan, bytes, start);
        int[] numbers = new int[3 * plan.Texels];
        file.Code(numbers);

        // A sound stream ends so, and damage anywhere in it hardly ever does.
        Check(file.position == bytes.Length && file.code == 0, "cannot be unpacked");
        return new(plan, () => Roots(plan, numbers, step), bytes);
    }

    protected override bool CodeBit(uint chance, bool bit)
    {
        uint bound = (range >> ChanceBits) * chance;
        bit = code >= bound;
        (code, range) = bit ? (code - bound, range - bound) : (code, bound);
        if (range < LeastRange)
        {
            range <<= 8;
            TakeByte();
        }

        return bit;
    }

    private static float[] Roots(LevelPlan plan, int[] numbers, float step)
    {
        float[] logs = Array.ConvertAll(numbers, number => number * step);
        Transform(logs, plan, isInverse: true);
        return Array.ConvertAll(logs, log => MathF.Sqrt(Knee * (MathF.Exp(Math.Clamp(log, 0, 20)) - 1)));
    }

    private static void Check(bool isSound, string problem)
    {
        if (!isSound)
        {
            throw Fault.Damaged($"its blurred levels {problem}");
        }
    }

    private void TakeByte()
    {
        Check(position < bytes.Length, "cannot be unpacked");
        code = (code << 8) | bytes[position++];
    }
}
