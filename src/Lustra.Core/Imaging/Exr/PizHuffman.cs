using System.Runtime.InteropServices;

namespace Lustra.Imaging.Exr;

/// <summary>
/// The canonical Huffman code of PIZ and DWA: the longest codes have the lowest values, and the last symbol repeats a
/// word.
/// </summary>
internal static class PizHuffman
{
    private const int HeaderBytes = 20,
        MaxLength = 58,
        ShortGap = 59,
        LongGap = 63,
        MaxSymbol = 1 << 16;

    public static void Decode(ReadOnlySpan<byte> packed, Span<ushort> words)
    {
        int firstSymbol = MemoryMarshal.Read<int>(packed),
            repeatSymbol = MemoryMarshal.Read<int>(packed[4..]);
        if (firstSymbol < 0 || repeatSymbol < firstSymbol || repeatSymbol > MaxSymbol)
        {
            throw new InvalidDataException("the Huffman table has an impossible range");
        }

        var bits = new BitReader(packed[HeaderBytes..]);
        List<int>[] symbols = ReadSymbolsByLength(ref bits, firstSymbol, repeatSymbol);
        long[] firstCodes = new long[MaxLength + 1];
        for (int length = MaxLength - 1; length > 0; length--)
        {
            firstCodes[length] = (firstCodes[length + 1] + symbols[length + 1].Count) >> 1;
        }

        bits.SkipToByte();
        for (int count = 0; count < words.Length;)
        {
            int length = 1;
            long code = bits.Read(1);
            for (; code < firstCodes[length]; length++)
            {
                code = (code << 1) + bits.Read(1);
            }

            int symbol = symbols[length][(int)(code - firstCodes[length])],
                copies = symbol == repeatSymbol ? bits.Read(8) : 1;
            words.Slice(count, copies).Fill(symbol == repeatSymbol ? words[count - 1] : (ushort)symbol);
            count += copies;
        }
    }

    // Six bits give each symbol's code length. Values from 59 on stand for runs of unused symbols.
    private static List<int>[] ReadSymbolsByLength(ref BitReader bits, int first, int last)
    {
        List<int>[] symbols = [.. Enumerable.Range(0, MaxLength + 1).Select(_ => new List<int>())];
        for (int symbol = first; symbol <= last;)
        {
            int length = bits.Read(6);
            if (length < ShortGap)
            {
                symbols[length].Add(symbol++);
            }
            else
            {
                symbol += length - ShortGap + 2 + (length == LongGap ? bits.Read(8) : 0);
            }
        }

        return symbols;
    }

    private ref struct BitReader(ReadOnlySpan<byte> bytes)
    {
        private readonly ReadOnlySpan<byte> bytes = bytes;
        private int next,
            buffer,
            held;

        [MethodImpl(AggressiveInlining)]
        public int Read(int count)
        {
            if (held < count)
            {
                (buffer, held) = ((buffer << 8) | bytes[next++], held + 8);
            }

            held -= count;
            return (buffer >> held) & ((1 << count) - 1);
        }

        public void SkipToByte() => held = 0;
    }
}
