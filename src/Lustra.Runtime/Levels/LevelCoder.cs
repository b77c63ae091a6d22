namespace Lustra.Runtime.Levels;

/// <summary>
/// What writing and reading a file's levels share: the cosine transform, the contexts, and the adaptive chances of the
/// range coder, which is that of LZMA. docs/formats.md describes the stream.
/// </summary>
internal abstract class LevelCoder(LevelPlan plan)
{
    /// <summary>What is coded is log(1 + root^2 / this), whose errors show about alike at any height.</summary>
    public const float Knee = 0.1f;

    protected const int ChanceBits = 11;
    protected const uint LeastRange = 1 << 24;

    private const int LongestNumber = 20,
        Contexts = 16,
        ChancesAContext = (2 * LongestNumber) + 2,
        Inertia = 5;

    private readonly int[] chances = [.. Enumerable.Repeat(1 << (ChanceBits - 1), Contexts * ChancesAContext)];

    /// <summary>
    /// The orthonormal discrete cosine transform, or its inverse, along every axis but x. A highlight is a sharp
    /// feature along that one.
    /// </summary>
    public static void Transform(float[] values, LevelPlan plan, bool isInverse)
    {
        var (sides, strides) = Axes(plan);
        foreach (int axis in (int[])[4, 3, 2, 0])
        {
            var (side, stride) = (sides[axis], strides[axis]);
            float Cosine(int wave, int index) =>
                (float)(Math.Sqrt((wave > 0 ? 2.0 : 1.0) / side) * Math.Cos(Math.PI * wave * (index + 0.5) / side));
            float[] basis = new float[side * side],
                given = [.. values];
            for (int i = 0; i < basis.Length; i++)
            {
                basis[i] = isInverse ? Cosine(i / side, i % side) : Cosine(i % side, i / side);
            }

            Array.Clear(values, 0, values.Length);
            for (int at = 0; at < given.Length; at++)
            {
                // Most of a file's coefficients are 0.
                for (int to = 0, from = at / stride % side; given[at] != 0 && to < side; to++)
                {
                    values[at + ((to - from) * stride)] += given[at] * basis[(from * side) + to];
                }
            }
        }
    }

    /// <summary>
    /// Writes the numbers, or reads them into their places. Each is coded by the sizes of those just before it along
    /// the five axes.
    /// </summary>
    protected void Code(int[] numbers)
    {
        var (sides, strides) = Axes(plan);
        int[] place = new int[sides.Length];
        for (int at = 0; at < numbers.Length; at++)
        {
            int near = 0;
            for (int axis = 0; axis < sides.Length; axis++)
            {
                near += place[axis] > 0 ? Math.Abs(numbers[at - strides[axis]]) : 0;
            }

            numbers[at] = Number(Math.Min(BitLength(near), Contexts - 1) * ChancesAContext, numbers[at]);
            for (int axis = 0; axis < sides.Length && ++place[axis] == sides[axis]; axis++)
            {
                place[axis] = 0;
            }
        }
    }

    /// <summary>Writes the bit and returns it, or reads one. The chance is that of a 0.</summary>
    protected abstract bool CodeBit(uint chance, bool bit);

    private static (int[] Sides, int[] Strides) Axes(LevelPlan plan)
    {
        int[] sides = [3, plan.Width, plan.Height, plan.Depth, plan.Count];
        return (sides, [.. sides.Select((_, axis) => sides.Take(axis).Aggregate(1, (a, b) => a * b))]);
    }

    private static int BitLength(int size) => size == 0 ? 0 : (FloatBits.Bits(size) >> 23) - 126;

    // Its length in bits as a run of ones, then the bits under its first, and then its sign.
    private int Number(int first, int given)
    {
        int givenLength = BitLength(Math.Abs(given)),
            length = 0;
        while (length < LongestNumber && Bit(first + length, length < givenLength))
        {
            length++;
        }

        int size = Math.Min(length, 1);
        for (int count = 1; count < length; count++)
        {
            bool bit = ((Math.Abs(given) >> (length - 1 - count)) & 1) > 0;
            size = (2 * size) + (Bit(first + LongestNumber + (count > 1 ? 1 : length), bit) ? 1 : 0);
        }

        return size > 0 && Bit(first + LongestNumber, given < 0) ? -size : size;
    }

    private bool Bit(int slot, bool given)
    {
        int chance = chances[slot];
        bool bit = CodeBit((uint)chance, given);
        chances[slot] = bit ? chance - (chance >> Inertia) : chance + (((1 << ChanceBits) - chance) >> Inertia);
        return bit;
    }
}
