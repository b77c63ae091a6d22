using Lustra.Runtime.Files;
using Lustra.Runtime.Shaders;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Runtime.Lobes;

/// <summary>
/// A set's table for environment light, and the shader that holds it. docs/formats.md describes its bytes.
/// </summary>
/// <param name="mixes">The lobes of each detail, from the fewest look-ups to the most. Pairs come last.</param>
/// <param name="gains">Colours that multiply any mix, by view angle.</param>
/// <param name="isCompact">Whether it is stored mostly as bytes.</param>
internal sealed class StoredLobes(StoredLobe[][] mixes, float[][] gains, bool isCompact) : StoredTable(isCompact)
{
    /// <summary>How many view angles a lobe has a pose for, and how many have a gain.</summary>
    public const int Rows = 13,
        GainRows = (7 * (Rows - 1)) + 1;

    private const int MaxMixes = 8;

    public StoredLobe[][] Mixes => mixes;

    public float[][] Gains => gains;

    public static int MaxLookUps(EnvironmentDetail detail) =>
        detail switch
        {
            EnvironmentDetail.Low => 4,
            EnvironmentDetail.High => 8,
            EnvironmentDetail.Best => 24,
            _ => throw new ArgumentOutOfRangeException(nameof(detail)),
        };

    /// <summary>The index of the last mix that the detail allows, or else of the first.</summary>
    public static int ChooseMix(IEnumerable<int> lookUps, EnvironmentDetail detail) =>
        Math.Max(lookUps.ToList().FindLastIndex(count => count <= MaxLookUps(detail)), 0);

    public static StoredLobes Read(ReadOnlySpan<byte> bytes)
    {
        var reader = new SpanReader(bytes, Place);
        bool isCompact = ReadVersion(ref reader);
        var mixes = new StoredLobe[reader.ReadByte()][];
        byte[] counts = reader.Take(2 * mixes.Length).ToArray();
        int most = MaxLookUps(EnvironmentDetail.Best);
        IEnumerable<int> lookUps = mixes.Select((_, i) => counts[2 * i] + (2 * counts[(2 * i) + 1]));
        if (mixes.Length is 0 or > MaxMixes || lookUps.Any(count => count == 0 || count > most))
        {
            throw Fault.Damaged($"{Place} must have 1 to {MaxMixes} mixes of 1 to {most} look-ups");
        }

        float[][] gains = isCompact
            ? Enumerable.Repeat(new float[] { 1, 1, 1 }, GainRows).ToArray()
            : reader.ReadRows(GainRows, stored: 3, width: 3);
        for (int i = 0; i < mixes.Length; i++)
        {
            int singles = counts[2 * i];
            mixes[i] = new StoredLobe[singles + counts[(2 * i) + 1]];
            for (int lobe = 0; lobe < mixes[i].Length; lobe++)
            {
                mixes[i][lobe] = ReadLobe(ref reader, isCompact, isPair: lobe >= singles);
            }
        }

        return reader.AtEnd ? new(mixes, gains, isCompact) : throw Fault.Damaged($"{Place} is longer than its lobes");
    }

    public override string GetShader(ShaderLanguage language, EnvironmentDetail detail)
    {
        StoredLobe[] lobes = mixes[ChooseMix(mixes.Select(mix => mix.Sum(lobe => lobe.LookUps)), detail)];
        StoredLobe[] singles = Array.FindAll(lobes, lobe => !lobe.IsPair),
            pairs = Array.FindAll(lobes, lobe => lobe.IsPair);

        // The columns of the pairs' offsets to the side follow those of all lobes.
        float[][] cells =
        [
            .. lobes.SelectMany(lobe => lobe.Poses).Select(pose => pose.Take(4).ToArray()),
            .. pairs.SelectMany(lobe => lobe.Poses).Select(pose => new[] { 0, 0, 0, pose[4] }),
        ];
        return new ShaderSource(
            ["prefiltered", "look-up", "lobe-table", "view-angle", "lobes"],
            ("LOOK_UPS", lobes.Length + pairs.Length),
            ("CELL_COUNT", cells.Length),
            ("CELLS", Items(cells, language)),
            ("ROWS", Rows),
            ("GAIN_ROWS", GainRows),
            ("GAINS", Items(gains, language)),
            ("SINGLE", Enumerable.Range(0, singles.Length).ToArray()),
            ("SINGLE_ROUGHNESS", Array.ConvertAll(singles, lobe => Halves(lobe.Roughness))),
            ("PAIR_COUNT", pairs.Length),
            ("PAIR", Enumerable.Range(singles.Length, pairs.Length).ToArray()),
            ("PAIR_ROUGHNESS", Array.ConvertAll(pairs, lobe => Halves(lobe.Roughness)))
        ).In(language);
    }

    private static StoredLobe ReadLobe(ref SpanReader reader, bool isCompact, bool isPair) =>
        reader.ReadFiniteHalf() is >= 0 and <= 1 and var roughness
            ? new(isPair, roughness, ReadRows(ref reader, isCompact, Rows, stored: isPair ? 5 : 4, width: 5))
            : throw Fault.Damaged($"{Place} has a roughness outside 0 to 1");
}
