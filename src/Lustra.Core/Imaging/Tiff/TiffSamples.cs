using System.Runtime.InteropServices;
using SixLabors.ImageSharp.Advanced;
using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Imaging.Tiff;

/// <summary>Checks a TIFF's sizes against its length, and gathers the samples of its blocks into an image.</summary>
internal sealed class TiffSamples
{
    private const int Uncompressed = 1,
        Fax4 = 4,
        Lzw = 5,
        Jpeg = 7,
        Deflate = 8,
        PackBits = 32773,
        OldDeflate = 32946,
        WhiteIsZero = 0,
        Palette = 3,
        YCbCr = 6,
        MaxChannels = 16,
        MaxBlockWidth = 1 << 16,
        MaxBlockBytes = 1 << 30;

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
    private readonly long[] palette;

    private TiffSamples(TiffDirectory tags)
    {
        (this.tags, file, isTiled) = (tags, tags.File, tags.Has(TiffTag.TileWidth));
        (width, height) = ((int)tags.Number(TiffTag.Width), (int)tags.Number(TiffTag.Height));
        (bits, format) = (tags.Number(TiffTag.BitsPerSample, 1), tags.Number(TiffTag.SampleFormat, 1));
        (compression, photometric) = (tags.Number(TiffTag.Compression, 1), tags.Number(TiffTag.Photometric, 1));
        channels = int.CreateSaturating(tags.Number(TiffTag.SamplesPerPixel, 1));
        isPlanar = tags.Number(TiffTag.PlanarConfiguration) == 2;
        palette = photometric == Palette ? [.. tags.Numbers(TiffTag.ColorMap).Take(3 << 16)] : [];
        blockWidth = isTiled ? int.CreateSaturating(tags.Number(TiffTag.TileWidth)) : width;
        blockHeight = int.CreateSaturating(
            isTiled ? tags.Number(TiffTag.TileHeight) : Math.Min(tags.Number(TiffTag.RowsPerStrip, height), height)
        );
    }

    private bool IsFloat => format == 3;

    private int Colors => photometric is < 2 or Palette ? 1 : 3;

    private int BlockChannels => isPlanar ? 1 : channels;

    private long RowBytes => (((long)blockWidth * BlockChannels * bits) + 7) / 8;

    // The highest compression ratio that the codec can reach.
    private int MaxRatio =>
        compression switch
        {
            Uncompressed => 1,
            PackBits => 64,
            _ => 1400,
        };

    private string CompressionName =>
        compression switch
        {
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
            5 => "CMYK",
            8 or 9 or 10 => "Lab",
            _ => $"type {photometric}",
        };

    public static StoredImage Read(TiffDirectory tags)
    {
        var samples = new TiffSamples(tags);
        return samples.Obstacle() is { } obstacle
            ? throw tags.File.Unsupported(
                $"TIFF with {obstacle}",
                "Save it as RGB of 8 or 16 bits or of floats, with LZW, ZIP or no compression."
            )
            : samples.Decode();
    }

    private string? Obstacle() =>
        compression is not ((>= Uncompressed and <= Fax4) or Lzw or Jpeg or Deflate or PackBits or OldDeflate)
            ? $"{CompressionName} compression"
        : photometric is not ((>= WhiteIsZero and <= Palette) or YCbCr) ? $"{ColorName} colour"
        : format is not (1 or 3) ? "signed or complex samples"
        : (IsFloat ? bits is not (16 or 32 or 64) : bits is not ((>= 1 and <= 16) or 24 or 32))
        || tags.Numbers(TiffTag.BitsPerSample).Any(other => other != bits)
            ? $"{bits}-bit samples"
        : channels > MaxChannels ? $"{channels} channels"
        : compression == Jpeg && (bits != 8 || BlockChannels is not (1 or 3)) ? "JPEG that is deep or has alpha"
        : tags.Number(TiffTag.Predictor, 1) > 3 ? "an unknown predictor"
        : null;

    private StoredImage Decode()
    {
        if (channels < Colors || blockWidth < 1 || blockHeight < 1)
        {
            throw file.Damaged("it lacks channels, or its strips or tiles have no size");
        }

        if (photometric == Palette && (bits > 16 || IsFloat || palette.Length != 3L << (int)bits))
        {
            throw file.Damaged("its palette does not match its samples");
        }

        if (blockWidth > MaxBlockWidth || (double)RowBytes * blockHeight > MaxBlockBytes)
        {
            throw file.Unsupported(
                "TIFF with a strip or tile above 1 GiB or 65,536 pixels across",
                "Save it in smaller strips."
            );
        }

        int across = ((width - 1) / blockWidth) + 1,
            down = ((height - 1) / blockHeight) + 1,
            planes = Math.Min(channels / BlockChannels, Colors + 1),
            rowBytes = (int)RowBytes;
        Range[] blocks = Locate((long)across * down * planes);
        if (photometric == YCbCr && compression != Jpeg)
        {
            // Its chroma is subsampled, which ImageSharp undoes.
            return BitmapFile.Read(file);
        }

        using TiffBlocks? codec = compression == Jpeg ? null : new(tags);
        byte[] tables = tags.Bytes(TiffTag.JpegTables);
        int RowsOf(int index) => Math.Min(blockHeight, height - (index / across % down * blockHeight));
        byte[] Picture(int index) =>
            TiffBlocks.DecodeJpeg(file.Bytes[blocks[index]], tables, blockWidth, blockHeight, BlockChannels);
        byte[] Block(int index) => file.Parse($"TIFF in block {index}", () =>
            codec?.Decode(index, RowsOf(index), rowBytes, BlockChannels) ?? Picture(index)[..(RowsOf(index) * rowBytes)]
        );

        // A small file that claims a large image must decode whole before the image is allocated.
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

    // Finds every block, and refuses a file that is too short for the pixels that it claims.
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

        // Halved below, since tiles may overhang the picture by nearly its own size.
        double unpacked = (double)count * RowBytes * Math.Min(blockHeight, height);
        Range Block(long offset, long length) =>
            offset >= 0 && length >= 0 && length <= file.Bytes.Length - offset
                ? (int)offset..(int)(offset + length)
                : throw file.Truncated("the pixels");

        double packed = Math.Min(lengths.Take((int)count).Sum(length => (double)length), file.Bytes.Length);
        return unpacked / 2 <= MaxRatio * packed
            ? [.. offsets.Take((int)count).Zip(lengths, Block)]
            : throw file.Truncated("the pixels");
    }

    // Copies a row's samples into RGBA pixels, whose components are floats or 16-bit levels.
    private void Scatter<T>(ReadOnlySpan<byte> row, int plane, Span<T> target)
        where T : INumberBase<T>
    {
        for (int component = 0; component < 4; component++)
        {
            int channel = (component == 3 ? Colors : component % Colors) - plane;
            bool isInverted = photometric == WhiteIsZero && component < 3,
                isIndex = photometric == Palette && component < 3;
            for (int x = 0; channel >= 0 && channel < BlockChannels && 4 * x < target.Length; x++)
            {
                int index = (x * BlockChannels) + channel;
                float value = isIndex ? palette[(component << (int)bits) + Unpack(row, index)] : Sample(row, index);
                target[(4 * x) + component] = T.CreateSaturating(
                    isInverted ? (IsFloat ? 1 : ushort.MaxValue) - value : value
                );
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private float Sample(ReadOnlySpan<byte> row, int index) =>
        (IsFloat, bits) switch
        {
            (true, 16) => (float)MemoryMarshal.Cast<byte, Half>(row)[index],
            (true, 32) => MemoryMarshal.Cast<byte, float>(row)[index],
            (true, _) => (float)MemoryMarshal.Cast<byte, double>(row)[index],
            (false, 8) => row[index] * 257,
            (false, 16) => MemoryMarshal.Cast<byte, ushort>(row)[index],
            (false, 32) => MemoryMarshal.Cast<byte, uint>(row)[index] >> 16,
            (false, _) => MathF.Round(Unpack(row, index) / ((1 << (int)bits) - 1f) * ushort.MaxValue),
        };

    // Samples of whole bytes are little-endian. The others are packed from each byte's highest bit down.
    private int Unpack(ReadOnlySpan<byte> row, int index)
    {
        int value = 0;
        for (int i = 0, size = (int)bits; i < size; i++)
        {
            int bit = (index * size) + (size % 8 == 0 ? (size - 1 - i) ^ 7 : i);
            value = (value << 1) | ((row[bit / 8] >> (7 - (bit % 8))) & 1);
        }

        return value;
    }
}
