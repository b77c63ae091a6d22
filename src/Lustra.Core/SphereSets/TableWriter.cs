using Lustra.Runtime;
using Lustra.Runtime.Files;

namespace Lustra.SphereSets;

/// <summary>The numbers of a table for environment light, as <see cref="SpanReader"/> reads them.</summary>
internal sealed class TableWriter(bool isCompact, params byte[] header)
{
    private readonly List<byte> bytes = [isCompact ? StoredTable.CompactVersion : StoredTable.FullVersion, .. header];

    /// <summary>As the nearest finite 16-bit floats.</summary>
    public void Add(params IEnumerable<float> numbers) =>
        bytes.AddRange(numbers.SelectMany(number => BitConverter.GetBytes(ToHalf(number))));

    /// <summary>
    /// Writes the first <paramref name="stored"/> numbers of each row. A compact table has a scale for each column, and
    /// then each number as a signed byte: the square root of its ratio to that scale.
    /// </summary>
    public void AddRows(float[][] rows, int stored)
    {
        if (!isCompact)
        {
            Add(rows.SelectMany(row => row[..stored]));
            return;
        }

        float[] scales =
        [
            .. Enumerable.Range(0, stored).Select(i => (float)ToHalf(rows.Max(row => MathF.Abs(row[i])))),
        ];
        Add(scales);
        bytes.AddRange(
            from row in rows
            from cell in row.Zip(scales)
            let root = MathF.Sqrt(MathF.Min(MathF.Abs(cell.First) / MathF.Max(cell.Second, Tiny), 1))
            select (byte)(sbyte)MathF.CopySign(MathF.Round(sbyte.MaxValue * root), cell.First)
        );
    }

    public byte[] ToArray() => [.. bytes];

    private static Half ToHalf(float number) => Half.Clamp((Half)number, Half.MinValue, Half.MaxValue);
}
