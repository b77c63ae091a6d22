using System.Runtime.InteropServices;
using System.Text;

namespace Lustra.Imaging.Exr;

/// <summary>
/// OpenEXR's DWAA and DWAB. Rules assign a codec to each channel by its name: <see cref="DwaCosines"/> for colour, run
/// lengths for alpha, and Deflate for the rest. A block begins with the sizes of those sections.
/// </summary>
internal static class DwaDecoder
{
    private const int HeaderWords = 11;

    // Before version 2 the rules were not in the file.
    private static readonly Rule[] FirstRules =
    [
        .. from names in ((string[])["y by ry", "r red", "g grn green", "b blu blue"]).Index()
        from name in names.Item.Split(' ')
        select new Rule(name, ExrSampleType.Half, Scheme.Cosines, names.Index - 1, IgnoresCase: true),
        .. Enum.GetValues<ExrSampleType>().Select(type => new Rule("a", type, Scheme.Runs, -1, IgnoresCase: true)),
    ];

    private enum Scheme
    {
        Zip,
        Cosines,
        Runs,
    }

    public static byte[] Decode(byte[] packed, ExrBlock block)
    {
        if (
            MemoryMarshal.Cast<byte, long>(packed.AsSpan(0, 8 * HeaderWords))
            is not [
                >= 0
                and <= 2
                and var version,
                var plainLength,
                var plainBytes,
                var acBytes,
                var dcBytes,
                var runBytes,
                var codedRunLength,
                var runLength,
                var acCount,
                var dcCount,
                var acMethod,
            ]
        )
        {
            throw new InvalidDataException("the block is of no known version");
        }

        int next = 8 * HeaderWords;
        byte[] Section(long length) => packed[next..(next += checked((int)length))];

        Rule[] rules = version < 2 ? FirstRules : ReadRules(Section(BitConverter.ToUInt16(packed, next)).AsSpan(2));
        Rule[] chosen = [.. block.Channels.Select(channel => Array.FindLast(rules, rule => rule.Fits(channel)))];
        byte[] Unzip(long bytes, long length) => Section(bytes) is [_, ..] zipped ? Zlib.Inflate(zipped, length) : [];

        ReadOnlySpan<byte> plain = Unzip(plainBytes, plainLength);
        ushort[] ac = ReadAc(Section(acBytes), acCount, isHuffman: acMethod == 0, block);
        byte[] dc = ByteCodecs.Restore(Unzip(dcBytes, 2 * dcCount));
        ReadOnlySpan<byte> runs = ByteCodecs.DecodeRuns(
            Unzip(runBytes, codedRunLength),
            (int)Math.Min(runLength, block.Length)
        );

        byte[] planes = new byte[block.Length];
        Range[] ranges = block.Planes();
        var cosines = new DwaCosines(ac, MemoryMarshal.Cast<byte, Half>(dc), block, planes);
        foreach (int[] group in CosineGroups(block.Channels, chosen))
        {
            cosines.Decode(group);
        }

        foreach (var (i, channel) in block.Channels.Index())
        {
            Span<byte> plane = planes.AsSpan(ranges[i]);
            if (chosen[i].Scheme == Scheme.Zip)
            {
                plain[..plane.Length].CopyTo(plane);
                plain = plain[plane.Length..];
            }
            else if (chosen[i].Scheme == Scheme.Runs)
            {
                // All the first bytes of the samples come before all the second ones.
                for (int place = 0, count = plane.Length / channel.Bytes; place < plane.Length; place++)
                {
                    plane[place] = runs[(place % channel.Bytes * count) + (place / channel.Bytes)];
                }

                runs = runs[plane.Length..];
            }
        }

        return planes;
    }

    // A rule is a zero-terminated suffix; a byte with its index in an RGB triple, its scheme and a flag for ignoring
    // case; and a sample type.
    private static Rule[] ReadRules(ReadOnlySpan<byte> bytes)
    {
        List<Rule> rules = [];
        for (int end; !bytes.IsEmpty; bytes = bytes[(end + 3)..])
        {
            end = bytes.IndexOf((byte)0);
            string suffix = Encoding.UTF8.GetString(bytes[..end]);
            int code = bytes[end + 1];
            rules.Add(
                new(suffix, (ExrSampleType)bytes[end + 2], (Scheme)((code >> 2) & 3), (code >> 4) - 1, code % 2 == 1)
            );
        }

        return [.. rules];
    }

    private static ushort[] ReadAc(byte[] packed, long count, bool isHuffman, ExrBlock block)
    {
        if (count == 0 || !isHuffman)
        {
            return count == 0 ? [] : MemoryMarshal.Cast<byte, ushort>(Zlib.Inflate(packed, 2 * count)).ToArray();
        }

        ushort[] words =
            count <= block.Channels.Sum(channel => (block.Columns(channel) + 7L) * (block.Rows(channel) + 7))
                ? new ushort[count]
                : throw new InvalidDataException("the block has more coefficients than samples");
        PizHuffman.Decode(packed, words);
        return words;
    }

    // Groups the DCT-coded channels: each layer's red, green and blue together, and then every other one alone.
    private static List<int[]> CosineGroups(List<ExrChannel> channels, Rule[] chosen)
    {
        int[] coded = [.. Enumerable.Range(0, channels.Count).Where(i => chosen[i].Scheme == Scheme.Cosines)];
        List<int[]> colors =
        [
            .. coded
                .GroupBy(i => channels[i].Prefix.TrimEnd('.'))
                .OrderBy(layer => layer.Key, StringComparer.Ordinal)
                .Select(layer =>
                    Array.ConvertAll([0, 1, 2], place => layer.LastOrDefault(i => chosen[i].Place == place, -1))
                )
                .Where(rgb =>
                    !rgb.Contains(-1) && rgb.DistinctBy(i => (channels[i].StepX, channels[i].StepY)).Count() == 1
                ),
        ];
        return [.. colors, .. coded.Except(colors.SelectMany(rgb => rgb)).Select(i => new[] { i })];
    }

    private readonly record struct Rule(string Suffix, ExrSampleType Type, Scheme Scheme, int Place, bool IgnoresCase)
    {
        public bool Fits(ExrChannel channel) =>
            channel.Type == Type
            && channel.Suffix.Equals(
                Suffix,
                IgnoresCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal
            );
    }
}
