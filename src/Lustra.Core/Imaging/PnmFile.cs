using System.Buffers.Binary;
using System.Globalization;
using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Imaging;

/// <summary>Netpbm's PGM and PPM, as text or binary, with any maximum value. ImageSharp 2 misreads 16 bits.</summary>
internal static class PnmFile
{
    public static bool Recognizes(InputFile file) =>
        file.Bytes is [(byte)'P', (byte)'2' or (byte)'3' or (byte)'5' or (byte)'6' or (byte)'7', <= (byte)' ', ..];

    public static StoredImage Read(InputFile file)
    {
        if (file.Bytes[1] == '7')
        {
            throw file.Unsupported("PAM", "Save it as PPM or PNG.");
        }

        var reader = new ByteReader(file, 2);
        bool isText = file.Bytes[1] < '5',
            isGrey = file.Bytes[1] is (byte)'2' or (byte)'5';
        long width = (long)ReadNumber(reader),
            height = (long)ReadNumber(reader);
        double top = ReadNumber(reader);
        ImageFile.CheckSize(file, width, height);
        if (top is not (>= 1 and <= ushort.MaxValue))
        {
            throw file.Damaged($"its largest level is {Wording.Number(top)}");
        }

        long length = width * height * (isGrey ? 1 : 3) * (isText || top > byte.MaxValue ? 2 : 1);
        BeginPixels(reader, isText ? length - 1 : length);
        ushort Next()
        {
            double level =
                isText ? ReadNumber(reader)
                : top > byte.MaxValue ? BinaryPrimitives.ReadUInt16BigEndian(reader.Take(2))
                : reader.Read<byte>();
            return ushort.CreateSaturating((level * ushort.MaxValue / top) + 0.5);
        }

        var levels = new SixLabors.ImageSharp.Image<Rgba64>((int)width, (int)height);
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                ushort first = Next();
                levels[x, y] = new(first, isGrey ? first : Next(), isGrey ? first : Next(), ushort.MaxValue);
            }
        }

        return new(levels) { IsDeep = top > byte.MaxValue };
    }

    /// <summary>Checks that this many bytes follow the header, whose last line may end in CR LF.</summary>
    public static void BeginPixels(ByteReader reader, long length)
    {
        reader.Place = "the pixels";
        reader.Position += reader.File.Bytes[reader.Position - 1] == '\r' && reader.Remaining == length + 1 ? 1 : 0;
        if (reader.Remaining < length)
        {
            throw reader.File.Truncated(reader.Place);
        }
    }

    /// <summary>
    /// Reads a number, skipping comments. It consumes only the one whitespace byte after it, as binary pixels may begin
    /// with bytes that look like whitespace.
    /// </summary>
    public static double ReadNumber(ByteReader reader)
    {
        Span<char> text = stackalloc char[32];
        int length = 0;
        while (length < text.Length && (length == 0 || reader.Remaining > 0))
        {
            byte next = reader.Read<byte>();
            for (bool isComment = next == '#'; isComment && next is not ((byte)'\n' or (byte)'\r');)
            {
                next = reader.Read<byte>();
            }

            if (next > ' ')
            {
                text[length++] = (char)next;
            }
            else if (length > 0)
            {
                break;
            }
        }

        return double.TryParse(text[..length], CultureInfo.InvariantCulture, out double value)
            ? value
            : throw reader.File.Damaged($"it has '{Wording.Excerpt(new(text[..length]))}' where a number belongs");
    }
}
