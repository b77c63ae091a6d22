using System.Runtime.InteropServices;
using SixLabors.ImageSharp.PixelFormats;
using static Lustra.Imaging.Tiff.TiffTag;
using Bitmap = SixLabors.ImageSharp.Image;
using LibTiff = BitMiracle.LibTiff.Classic;

namespace Lustra.Imaging.Tiff;

/// <summary>
/// Decompresses a TIFF's blocks, which are its strips or tiles. LibTiff.NET also undoes predictors and byte order. JPEG
/// blocks go to ImageSharp, so that they give the same values as a JPEG file.
/// </summary>
internal sealed class TiffBlocks : IDisposable
{
    // The tags that decoding needs, by their type.
    private static readonly TiffTag[] Shorts =
    [
        BitsPerSample, Compression, FillOrder, SamplesPerPixel, PlanarConfiguration, Predictor, SampleFormat,
    ];

    private static readonly TiffTag[] Longs =
    [
        Width, Height, StripOffsets, RowsPerStrip, StripByteCounts, FaxOptions,
        TileWidth, TileHeight, TileOffsets, TileByteCounts,
    ];

    private readonly LibTiff.Tiff tiff;
    private readonly bool lacksPredictor;

    // The default handler writes to standard error.
    static TiffBlocks() => LibTiff.Tiff.SetErrorHandler(new Silence());

    public TiffBlocks(TiffDirectory tags)
    {
        // LibTiff.NET has no horizontal predictor for 64 bits, which GDAL writes with LZW or Deflate.
        lacksPredictor =
            (tags.Number(Predictor), tags.Number(BitsPerSample), tags.Number(Compression)) is (2, 64, 5 or 8 or 32946);
        MemoryStream stream = WithOnly(tags, Shorts.Concat(Longs).Except(lacksPredictor ? [Predictor] : []));

        // Mode "c" keeps a single large strip from being split.
        tiff = tags.File.Parse("TIFF", () => LibTiff.Tiff.ClientOpen("", "rc", stream, new LibTiff.TiffStream()))
            ?? throw tags.File.Damaged("its tags contradict each other");
    }

    /// <summary>The tables, if any, are a JPEG of their own that all the blocks share.</summary>
    public static byte[] DecodeJpeg(byte[] packed, byte[] tables, int width, int height, int channels)
    {
        byte[] whole = tables.Length > 4 ? [.. tables[..^2], .. packed[2..]] : packed;
        if (Bitmap.Identify(whole) is var info && (info?.Width != width || info.Height > 2 * height + 16))
        {
            throw new InvalidDataException("a JPEG block has the wrong size");
        }

        using var block = Bitmap.Load<Rgb24>(whole);
        byte[] rgb = new byte[3 * block.Width * block.Height];
        block.CopyPixelDataTo(rgb);
        return channels == 3 ? rgb : [.. rgb.Where((_, i) => i % 3 == 0)];
    }

    /// <summary>The first rows of a block, with samples of whole bytes in little-endian order.</summary>
    public byte[] Decode(int index, int rows, int rowBytes, int channels)
    {
        int length = rows * rowBytes;
        byte[] bytes = new byte[length];
        int read = tiff.IsTiled()
            ? tiff.ReadEncodedTile(index, bytes, 0, length)
            : tiff.ReadEncodedStrip(index, bytes, 0, length);
        for (int y = 0; lacksPredictor && y < rows; y++)
        {
            Span<long> row = MemoryMarshal.Cast<byte, long>(bytes.AsSpan(y * rowBytes, rowBytes));
            for (int i = channels; i < row.Length; i++)
            {
                row[i] += row[i - channels];
            }
        }

        return read == length ? bytes : throw new InvalidDataException("it does not unpack to its size");
    }

    public void Dispose() => tiff.Dispose();

    // The file with a new, classic directory of the given tags. LibTiff.NET allocates whatever any tag claims, refuses
    // a file for odd metadata, and cannot open a big-endian BigTIFF, so it never sees the file's own directory.
    private static MemoryStream WithOnly(TiffDirectory tags, IEnumerable<TiffTag> kept)
    {
        var stream = new MemoryStream(capacity: tags.File.Bytes.Length + (1 << 20));
        void Put(long value, int size)
        {
            for (int i = 0; i < size; i++)
            {
                stream.WriteByte((byte)(value >> (8 * (tags.IsBigEndian ? size - 1 - i : i))));
            }
        }

        stream.Write(tags.File.Bytes);
        List<(TiffTag Tag, int Count, long ValueOrOffset)> entries = [];
        foreach (TiffTag tag in kept.Where(tag => tags.Number(tag) != 0).Order())
        {
            long[] values = Shorts.Contains(tag) ? [tags.Number(tag)] : [.. tags.Numbers(tag)];
            entries.Add((tag, values.Length, values is [var only] ? only : stream.Position));
            Array.ForEach(values, value => Put(value, 4));
        }

        long directory = stream.Position;
        Put(entries.Count, 2);
        foreach (var (tag, count, value) in entries)
        {
            var (type, size) = Shorts.Contains(tag) ? (LibTiff.TiffType.SHORT, 2) : (LibTiff.TiffType.LONG, 4);
            Put((int)tag, 2);
            Put((int)type, 2);
            Put(count, 4);
            Put(value, size);
            Put(0, 4 - size);
        }

        // No directory follows. The header's version, 42, says classic.
        Put(0, 4);
        stream.Position = 2;
        Put(42, 2);
        Put(directory, 4);
        stream.Position = 0;
        return stream;
    }

    private sealed class Silence : LibTiff.TiffErrorHandler
    {
        public override void ErrorHandler(LibTiff.Tiff tif, string method, string format, params object[] args) { }

        public override void WarningHandler(LibTiff.Tiff tif, string method, string format, params object[] args) { }
    }
}
