using System.Runtime.InteropServices;
using Lustra.Files;
using SixLabors.ImageSharp.Advanced;
using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Imaging.Tiff;

/// <summary>
/// Decodes the strips or tiles of a grey or RGB TIFF, as ImageSharp 2 has no tiles and clips floats. Palettes, faxes
/// and odd depths are left to it.
/// </summary>
internal sealed class TiffSamples
{
    private const int Uncompressed = 1,
        Lzw = 5,
        Jpeg = 7,
        Deflate = 8,
        PackBits = 32773,
        OldDeflate = 32946,
        WhiteIsZero = 0,
        YCbCr = 6,
        MaxChannels = 16,
        MaxBlockBytes = 1 << 30;

    private const string Mend = "Save it as RGB of 8 or 16 bits or of floats, with LZW, ZIP or no compression.";

    private readonly TiffDirectory tags;
    private readonly InputFile file;
    private readonly long compression,
        photometric,
        bits,
        format;
    private readonly int width,
        height,
        channels,
        blockWidth,
        blockHeight;
    private readonly bool isTiled,
        isPlanar;

    private TiffSamples(TiffDirectory tags)
    {
        (this.tags, file, isTiled) = (tags, tags.File, tags.Has(TiffTag.TileWidth));
        (width, height) = ((int)tags.Number(TiffTag.Width), (int)tags.Number(TiffTag.Height));
        (bits, format) = (tags.Number(TiffTag.BitsPerSample, 1), tags.Number(TiffTag.SampleFormat, 1));
        (compression, photometric) = (tags.Number(TiffTag.Compression, 1), tags.Number(TiffTag.Photometric, 1));
        channels = int.CreateSaturating(tags.Number(TiffTag.SamplesPerPixel, 1));
        isPlanar = tags.Number(TiffTag.PlanarConfiguration) == 2;
        blockWidth = isTiled ? int.CreateSaturating(tags.Number(TiffTag.TileWidth)) : width;
        blockHeight = int.CreateSaturating(
            isTiled ? tags.Number(TiffTag.TileHeight) : Math.Min(tags.Number(TiffTag.RowsPerStrip, height), height)
        );
    }

    private bool IsFloat => format == 3;

    private int Colors => photometric < 2 ? 1 : 3;

    private int SampleBytes => (int)bits / 8;

    private int BlockChannels => isPlanar ? 1 : channels;

    // The most that its compression can shrink.
    private int MaxRatio =>
        compression switch
        {
            Uncompressed => 1,
            PackBits => 64,
            _ => 1400,
        };

    private bool MayImageSharpRead =>
        !isTiled && format == 1 && photometric is <= 3 or YCbCr && compression is <= Deflate or PackBits or OldDeflate;

    private string CompressionName =>
        compression switch
        {
            2 or 3 or 4 => "fax",
            6 => "old JPEG",
            34676 or 34677 => "LogLuv",
            34925 => "LZMA",
            50000 => "Zstandard",
            50001 => "WebP",
            _ => $"type {compression}",
        };

    private string ColorName =>
        photometric switch
        {
            3 => "palette",
            5 => "CMYK",
            YCbCr => "YCbCr",
            8 or 9 or 10 => "Lab",
            _ => $"type {photometric}",
        };

    public static StoredImage Read(TiffDirectory tags)
    {
        var samples = new TiffSamples(tags);
        if (samples.Obstacle() is not { } obstacle)
        {
            return samples.Decode();
        }

        if (samples.MayImageSharpRead && samples.blockHeight > 0)
        {
            samples.Locate(((samples.height - 1) / samples.blockHeight) + 1);
        }

        try
        {
            return samples.MayImageSharpRead
                ? BitmapFile.Read(tags.File)
                : throw tags.File.Unsupported($"TIFF with {obstacle}", Mend);
        }
        catch (LustraException e) when (e.InnerException is not null)
        {
            throw tags.File.Unsupported($"TIFF with {obstacle}", Mend, e.InnerException);
        }
    }

    private string? Obstacle() =>
        compression is not (Uncompressed or Lzw or Jpeg or Deflate or PackBits or OldDeflate)
            ? $"{CompressionName} compression"
        : photometric is not (>= 0 and <= 2) && (photometric, compression) != (YCbCr, Jpeg)
            ? $"{ColorName} colour"
        : format is not (1 or 3) ? "signed or complex samples"
        : (IsFloat ? bits is not (16 or 32 or 64) : bits is not (8 or 16 or 32))
        || tags.Numbers(TiffTag.BitsPerSample).Any(other => other != bits)
            ? $"{bits}-bit samples"
        : channels > MaxChannels ? $"{channels} channels"
        : compression == Jpeg && (bits != 8 || BlockChannels is not (1 or 3)) ? "JPEG that is deep or has alpha"
        : tags.Number(TiffTag.FillOrder, 1) != 1 ? "reversed bits"
        : tags.Number(TiffTag.Predictor, 1) > 3 ? "an unknown predictor"
        : null;

    private StoredImage Decode()
    {
        if (channels < Colors || blockWidth < 1 || blockHeight < 1)
        {
            throw file.Damaged("it lacks channels, or its strips or tiles have no size");
        }

        if ((double)blockWidth * blockHeight * BlockChannels * SampleBytes > MaxBlockBytes)
        {
            throw file.Unsupported("TIFF with a strip or tile above 1 GiB", "Save it in smaller strips.");
        }

        int across = ((width - 1) / blockWidth) + 1,
            down = ((height - 1) / blockHeight) + 1,
            planes = Math.Min(channels / BlockChannels, Colors + 1);
        Range[] blocks = Locate((long)across * down * planes);
        int rowBytes = blockWidth * BlockChannels * SampleBytes;
        int RowsOf(int index) => Math.Min(blockHeight, height - (index / across % down * blockHeight));
        byte[] Block(int index) => file.Parse($"TIFF in block {index}", () =>
            Unpack(file.Bytes[blocks[index]], RowsOf(index), rowBytes)
        );

        for (int index = 0; index < blocks.Length && ImageFile.IsDense(file, width, height); index++)
        {
            Block(index);
        }

        Image? floats = IsFloat ? new(width, height, hasAlpha: channels > Colors) : null;
        var levels = IsFloat
            ? null
            : new SixLabors.ImageSharp.Image<Rgba64>(width, height, new(0, 0, 0, ushort.MaxValue));
        floats?.Pixels.Fill(Vector4.UnitW);
        for (int index = 0; index < blocks.Length; index++)
        {
            int plane = index / (across * down),
                left = index % across * blockWidth,
                top = index / across % down * blockHeight,
                columns = Math.Min(blockWidth, width - left);
            byte[] bytes = Block(index);
            for (int y = 0; y < RowsOf(index); y++)
            {
                ReadOnlySpan<byte> row = bytes.AsSpan(y * rowBytes, rowBytes);
                if (floats is not null)
                {
                    Scatter(row, plane, MemoryMarshal.Cast<Vector4, float>(floats.Row(top + y).Slice(left, columns)));
                }
                else
                {
                    Span<Rgba64> target = levels!.DangerousGetPixelRowMemory(top + y).Span.Slice(left, columns);
                    Scatter(row, plane, MemoryMarshal.Cast<Rgba64, ushort>(target));
                }
            }
        }

        return floats is null ? new(levels!) : new(floats);
    }

    // Every block is found before memory is taken, so a file must hold its pixels to claim them.
    private Range[] Locate(long count)
    {
        var (offsetTag, lengthTag) = tags.Has(TiffTag.TileOffsets)
            ? (TiffTag.TileOffsets, TiffTag.TileByteCounts)
            : (TiffTag.StripOffsets, TiffTag.StripByteCounts);
        long[] offsets = [.. tags.Numbers(offsetTag)],
            lengths = [.. tags.Numbers(lengthTag)];
        if (offsets.Length < count || lengths.Length < count)
        {
            throw file.Damaged("it lists too few strips or tiles");
        }

        // Tiles may reach past the picture by nearly as much again.
        double unpacked = (double)count * blockWidth * Math.Min(blockHeight, height) * BlockChannels * bits / 8;
        Range Block(long offset, long length) =>
            offset >= 0 && length >= 0 && length <= file.Bytes.Length - offset
                ? (int)offset..(int)(offset + length)
                : throw file.Truncated("the pixels");

        double packed = Math.Min(lengths.Take((int)count).Sum(length => (double)length), file.Bytes.Length);
        return unpacked / 2 <= MaxRatio * packed
            ? [.. offsets.Take((int)count).Zip(lengths, Block)]
            : throw file.Truncated("the pixels");
    }

    // Gives little-endian samples.
    private byte[] Unpack(byte[] packed, int rows, int rowBytes)
    {
        int length = rows * rowBytes;
        byte[] bytes = compression switch
        {
            Uncompressed => packed,
            Lzw when packed is [0, var second, ..] && second % 2 == 1 => throw file.Unsupported(
                "TIFF with the LZW of before 1992",
                Mend
            ),
            Lzw => TiffCodecs.DecodeLzw(packed, length),
            PackBits => TiffCodecs.DecodePackBits(packed, length),
            Jpeg => TiffCodecs.DecodeJpeg(
                packed,
                tags.Bytes(TiffTag.JpegTables),
                blockWidth,
                blockHeight,
                BlockChannels
            ),
            _ => Zlib.Inflate(packed, length, mayHoldMore: true),
        };
        long predictor = compression is Lzw or Deflate or OldDeflate ? tags.Number(TiffTag.Predictor) : 1;
        byte[] scratch = new byte[predictor == 3 ? rowBytes : 0];
        for (int y = 0; y < rows; y++)
        {
            Span<byte> row = bytes.AsSpan(y * rowBytes, rowBytes);
            for (int i = 0; tags.IsBigEndian && predictor != 3 && i < row.Length; i += SampleBytes)
            {
                row.Slice(i, SampleBytes).Reverse();
            }

            if (predictor == 2)
            {
                TiffCodecs.SumRow(row, SampleBytes, BlockChannels);
            }
            else if (predictor == 3)
            {
                TiffCodecs.SumFloatRow(row, scratch, SampleBytes, BlockChannels);
            }
        }

        return bytes;
    }

    // The target has four components a pixel: floats, or 16-bit levels.
    private void Scatter<T>(ReadOnlySpan<byte> row, int plane, Span<T> target)
        where T : INumberBase<T>
    {
        int step = BlockChannels * SampleBytes;
        for (int component = 0; component < 4; component++)
        {
            int channel = (component == 3 ? Colors : component % Colors) - plane;
            bool isInverted = photometric == WhiteIsZero && component < 3;
            for (int x = 0; channel >= 0 && channel < BlockChannels && 4 * x < target.Length; x++)
            {
                float value = Sample(row[((x * step) + (channel * SampleBytes))..]);
                target[(4 * x) + component] = T.CreateSaturating(
                    isInverted ? (IsFloat ? 1 : ushort.MaxValue) - value : value
                );
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private float Sample(ReadOnlySpan<byte> bytes) =>
        (IsFloat, bits) switch
        {
            (false, 8) => bytes[0] * 257,
            (false, 16) => MemoryMarshal.Read<ushort>(bytes),
            (false, _) => MemoryMarshal.Read<uint>(bytes) >> 16,
            (true, 16) => (float)MemoryMarshal.Read<Half>(bytes),
            (true, 32) => MemoryMarshal.Read<float>(bytes),
            (true, _) => (float)MemoryMarshal.Read<double>(bytes),
        };
}
