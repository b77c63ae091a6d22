using System.Buffers.Binary;

namespace Lustra.Imaging.Tiff;

internal enum TiffTag
{
    SubfileType = 254,
    Width = 256,
    Height = 257,
    BitsPerSample = 258,
    Compression = 259,
    Photometric = 262,
    FillOrder = 266,
    Make = 271,
    StripOffsets = 273,
    Orientation = 274,
    SamplesPerPixel = 277,
    RowsPerStrip = 278,
    StripByteCounts = 279,
    PlanarConfiguration = 284,
    FaxOptions = 292,
    Predictor = 317,
    ColorMap = 320,
    TileWidth = 322,
    TileHeight = 323,
    TileOffsets = 324,
    TileByteCounts = 325,
    SubDirectories = 330,
    ExtraSamples = 338,
    SampleFormat = 339,
    JpegTables = 347,
    ExposureTime = 33434,
    FNumber = 33437,
    Exif = 34665,
    IccProfile = 34675,
    Sensitivity = 34855,
    Flash = 37385,
    FocalLength35 = 41989,
    DngVersion = 50706,
    ColorMatrix1 = 50721,
    ColorMatrix2 = 50722,
    CameraCalibration1 = 50723,
    CameraCalibration2 = 50724,
    AnalogBalance = 50727,
    AsShotNeutral = 50728,
    AsShotWhiteXy = 50729,
    CalibrationIlluminant1 = 50778,
    CalibrationIlluminant2 = 50779,
}

/// <summary>
/// One directory of tags (an IFD) in a TIFF, BigTIFF or camera raw file, read in place. LibTiff.NET's own reader takes
/// gigabytes for a small file with a false count, so sizes are checked through this one first.
/// </summary>
internal sealed class TiffDirectory
{
    private readonly Dictionary<TiffTag, (int Type, long Count, long Place)> entries = [];
    private readonly int wordBytes;
    private readonly long end;

    /// <summary>Reads the directory at an offset, or else the file's first.</summary>
    public TiffDirectory(InputFile file, long? offset = null)
    {
        (File, IsBigEndian) = (file, file.Bytes[0] == 'M');
        wordBytes = Integer(2, 2) == 43 ? 8 : 4;
        int countBytes = wordBytes == 8 ? 8 : 2;
        long start = offset ?? Integer(wordBytes, wordBytes);
        end = start + countBytes;
        for (long left = Integer(start, countBytes); left > 0; left--, end += 4 + (2 * wordBytes))
        {
            entries.TryAdd(
                (TiffTag)Integer(end, 2),
                ((int)Integer(end + 2, 2), Integer(end + 4, wordBytes), end + 4 + wordBytes)
            );
        }
    }

    public InputFile File { get; }

    public bool IsBigEndian { get; }

    public static bool Recognizes(InputFile file) =>
        file.Bytes is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    public bool Has(TiffTag tag) => entries.ContainsKey(tag);

    public TiffDirectory? Next =>
        end + wordBytes <= File.Bytes.Length && Integer(end, wordBytes) is not 0 and var next ? Within(next) : null;

    public TiffDirectory? Exif => Has(TiffTag.Exif) ? Within(Number(TiffTag.Exif)) : null;

    public long Number(TiffTag tag, long otherwise = 0) => Numbers(tag).FirstOrDefault(otherwise);

    /// <summary>A fraction comes as its numerator and its denominator.</summary>
    public IEnumerable<long> Numbers(TiffTag tag)
    {
        var (start, length, size) = Locate(tag);
        return Enumerable.Range(0, length / size).Select(i => Integer(start + ((long)i * size), size));
    }

    public double? Fraction(TiffTag tag) =>
        Numbers(tag).Take(2).ToArray() is [var above, var below] ? (double)above / below : null;

    /// <summary>A list of signed fractions.</summary>
    public float[] Fractions(TiffTag tag) =>
        [.. Numbers(tag).Chunk(2).Select(pair => (float)(int)pair[0] / (int)pair[^1])];

    /// <summary>A copy of the file in which a tag is renumbered, so that readers ignore it.</summary>
    public byte[] Without(TiffTag tag)
    {
        byte[] bytes = [.. File.Bytes];
        bytes.AsSpan((int)entries[tag].Place - wordBytes - 4, 2).Fill(0xFF);
        return bytes;
    }

    public byte[] Bytes(TiffTag tag) =>
        Locate(tag) is var (start, length, _) ? File.Bytes[start..(start + length)] : [];

    // Null for a dangling offset, which editors often leave when they strip a directory.
    private TiffDirectory? Within(long offset)
    {
        try
        {
            return new(File, offset);
        }
        catch (LustraException)
        {
            return null;
        }
    }

    private (int Start, int Length, int Size) Locate(TiffTag tag)
    {
        if (!entries.TryGetValue(tag, out var entry))
        {
            return (0, 0, 1);
        }

        int size = entry.Type switch
        {
            3 or 8 => 2,
            4 or 5 or 9 or 10 or 11 or 13 => 4,
            12 or 16 or 17 or 18 => 8,
            _ => 1,
        };
        long length = Math.Clamp(entry.Count, 0, int.MaxValue) * size * (entry.Type is 5 or 10 ? 2 : 1),
            start = length <= wordBytes ? entry.Place : Integer(entry.Place, wordBytes);
        return ((int)start, Slice(start, length).Length, size);
    }

    private long Integer(long offset, int size)
    {
        Span<byte> word = [0, 0, 0, 0, 0, 0, 0, 0];
        Slice(offset, size).CopyTo(word[(IsBigEndian ? 8 - size : 0)..]);
        return IsBigEndian ? BinaryPrimitives.ReadInt64BigEndian(word) : BinaryPrimitives.ReadInt64LittleEndian(word);
    }

    private ReadOnlySpan<byte> Slice(long offset, long length) =>
        offset >= 0 && length <= File.Bytes.Length - offset
            ? File.Bytes.AsSpan((int)offset, (int)length)
            : throw File.Truncated("its tags");
}
