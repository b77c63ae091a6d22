namespace Lustra.Imaging;

/// <summary>
/// Parses a lossless WebP stream (RFC 9649, section 3) to check that it holds the codes and the pixels that it claims.
/// A valid one can fill any size from a few bytes, so its length alone proves nothing.
/// </summary>
internal sealed class WebpLosslessCheck(InputFile file, byte[] data, int start)
{
    // libwebp writes at most 2,600 groups of codes, and ImageSharp takes up to 40 KB for each.
    private const int MaxGroups = 4096,
        Literals = 256,
        Lengths = 24,
        LongestCode = 15;

    private static readonly int[] LengthOrder = [17, 18, 0, 1, 2, 3, 4, 5, 16, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

    // The first 120 distance codes name nearby earlier pixels in 2D, sorted by distance, then the upper first, then the
    // left.
    private static readonly (int X, int Y)[] Neighbors =
    [
        .. from y in Enumerable.Range(0, 8)
        from x in Enumerable.Range(-7, 16)
        where y > 0 || x > 0
        orderby (x * x) + (y * y), y descending, x descending
        select (x, y),
    ];

    private long position = 8L * start;

    public void Check(int width, int height)
    {
        bool isDense = ImageFile.IsDense(file, width, height);
        for (int seen = 0; Bits(1) == 1;)
        {
            int transform = Bits(2);
            seen = (seen & (1 << transform)) == 0 ? seen | (1 << transform) : throw file.Damaged("a transform repeats");
            if (transform < 2)
            {
                ReadBlocks(width, height, Bits(3) + 2, isKept: false);
            }
            else if (transform == 3)
            {
                // Few colours are packed several to a pixel.
                int colors = Bits(8) + 1;
                ReadBlocks(colors, 1, 0, isKept: false);
                width = Shrunk(width, colors <= 2 ? 3 : colors <= 4 ? 2 : colors <= 16 ? 1 : 0);
            }
        }

        int cacheBits = ReadCacheBits(),
            blockBits = Bits(1) == 1 ? Bits(3) + 2 : 0;
        uint[] blocks = blockBits > 0 ? ReadBlocks(width, height, blockBits, isKept: true) : [0];
        int count = blocks.Max(GroupOf) + 1;
        if (count > MaxGroups)
        {
            throw file.Damaged($"it claims {count} groups of codes, and the limit is {MaxGroups}");
        }

        Code[][] groups = [.. Enumerable.Range(0, count).Select(_ => ReadGroup(cacheBits))];
        int across = Shrunk(width, blockBits);
        ReadPixels(width, isDense ? height : 0, cacheBits, [], i =>
            groups[blockBits == 0 ? 0 : GroupOf(blocks[((i / width >> blockBits) * across) + (i % width >> blockBits)])]
        );
    }

    private static int Shrunk(int size, int bits) => (size + (1 << bits) - 1) >> bits;

    private static int GroupOf(uint pixel) => (int)(pixel >> 8) & 0xFFFF;

    private int Bits(int count)
    {
        int value = 0;
        for (int i = 0; i < count; i++, position++)
        {
            byte next = position >> 3 < data.Length ? data[position >> 3] : throw file.Truncated("the pixels");
            value |= ((next >> (int)(position & 7)) & 1) << i;
        }

        return value;
    }

    private int ReadCacheBits() =>
        Bits(1) == 0 ? 0
        : Bits(4) is >= 1 and <= 11 and var bits ? bits
        : throw file.Damaged("its colour cache has no possible size");

    // An image with one pixel for each block.
    private uint[] ReadBlocks(int width, int height, int bits, bool isKept)
    {
        (width, height) = (Shrunk(width, bits), Shrunk(height, bits));
        int cacheBits = ReadCacheBits();
        Code[] group = ReadGroup(cacheBits);
        uint[] pixels = new uint[isKept ? width * height : 0];
        ReadPixels(width, height, cacheBits, pixels, _ => group);
        return pixels;
    }

    // Decodes into the array, or only counts the pixels if it is empty.
    private void ReadPixels(int width, int height, int cacheBits, uint[] pixels, Func<int, Code[]> groupAt)
    {
        uint[] cache = new uint[1 << cacheBits];
        for (int i = 0, length; i < width * height; i += length)
        {
            Code[] codes = groupAt(i);
            int green = Symbol(codes[0]);
            (uint pixel, int distance, length) = (0, 0, 1);
            if (green < Literals)
            {
                pixel = (uint)((Symbol(codes[1]) << 16) | (green << 8) | Symbol(codes[2]) | (Symbol(codes[3]) << 24));
            }
            else if (green < Literals + Lengths)
            {
                length = Extended(green - Literals);
                distance = Distance(Extended(Symbol(codes[4])), width);
                if (distance > i || length > (width * height) - i)
                {
                    throw file.Damaged("a run of its pixels lies outside the picture");
                }
            }
            else
            {
                pixel = cache[green - Literals - Lengths];
            }

            for (int at = i; at < Math.Min(i + length, pixels.Length); at++)
            {
                pixels[at] = distance > 0 ? pixels[at - distance] : pixel;
                cache[cacheBits == 0 ? 0 : (0x1E35A7BD * pixels[at]) >> (32 - cacheBits)] = pixels[at];
            }
        }
    }

    private static int Distance(int code, int width) =>
        code > Neighbors.Length
            ? code - Neighbors.Length
            : Math.Max(Neighbors[code - 1].X + (Neighbors[code - 1].Y * width), 1);

    private int Extended(int prefix) =>
        prefix < 4 ? prefix + 1 : ((2 + (prefix & 1)) << ((prefix - 2) >> 1)) + Bits((prefix - 2) >> 1) + 1;

    // Green with the lengths and the cache, then red, blue, alpha and the distances.
    private Code[] ReadGroup(int cacheBits) =>
        Array.ConvertAll(
            [Literals + Lengths + (cacheBits > 0 ? 1 << cacheBits : 0), Literals, Literals, Literals, 40],
            ReadCode
        );

    private Code ReadCode(int alphabet)
    {
        int[] lengths = new int[Math.Max(alphabet, Literals)];
        if (Bits(1) == 1)
        {
            bool hasTwo = Bits(1) == 1;
            int first = Bits(Bits(1) == 1 ? 8 : 1);
            (lengths[first], lengths[hasTwo ? Bits(8) : first]) = (1, 1);
            return Build(lengths[..alphabet]);
        }

        int[] lengthLengths = new int[LengthOrder.Length];
        Array.ForEach(LengthOrder[..(Bits(4) + 4)], symbol => lengthLengths[symbol] = Bits(3));
        Code ofLengths = Build(lengthLengths);
        int left = Bits(1) == 1 ? 2 + Bits(2 + (2 * Bits(3))) : alphabet;
        for (int symbol = 0, previous = 8; symbol < alphabet && left > 0; left--)
        {
            int code = Symbol(ofLengths);
            var (length, repeats) = code switch
            {
                16 => (previous, 3 + Bits(2)),
                17 => (0, 3 + Bits(3)),
                18 => (0, 11 + Bits(7)),
                _ => (code, 1),
            };
            lengths.AsSpan(symbol, symbol + repeats <= alphabet ? repeats : throw BadCode()).Fill(length);
            (symbol, previous) = (symbol + repeats, length > 0 ? length : previous);
        }

        return Build(lengths[..alphabet]);
    }

    // A code must be complete, unless it has one symbol, which then takes no bits.
    private Code Build(int[] lengths)
    {
        int[] symbols = [.. Enumerable.Range(0, lengths.Length).Where(i => lengths[i] > 0).OrderBy(i => lengths[i])],
            counts = new int[LongestCode + 1];
        Array.ForEach(symbols, symbol => counts[lengths[symbol]]++);
        return symbols.Length == 1 || symbols.Sum(symbol => 1 << (LongestCode - lengths[symbol])) == 1 << LongestCode
            ? new(symbols, counts)
            : throw BadCode();
    }

    private int Symbol(Code code)
    {
        int index = 0;
        for (int length = 1, offset = 0; code.Symbols.Length > 1; length++)
        {
            offset = (2 * offset) + Bits(1);
            if (offset < code.Counts[length])
            {
                return code.Symbols[index + offset];
            }

            (index, offset) = (index + code.Counts[length], offset - code.Counts[length]);
        }

        return code.Symbols[0];
    }

    private LustraException BadCode() => file.Damaged("one of its prefix codes is impossible");

    /// <summary>A canonical prefix code: its symbols from the shortest on, and how many have each length.</summary>
    private sealed record Code(int[] Symbols, int[] Counts);
}
