using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Lustra.Imaging.Color;

namespace Lustra.Imaging;

/// <summary>Radiance <c>.hdr</c>: three 8-bit mantissas and a shared exponent, in flat or run-length rows.</summary>
internal static class RadianceFile
{
    private const int MinPackedWidth = 8,
        MaxPackedWidth = 0x7FFF,
        MaxRun = 127,
        ExponentBias = 128 + 8;

    // The axes along which rows and then pixels are stored, in the order of TIFF's orientations.
    private static readonly string[] Orientations = ["-Y+X", "-Y-X", "+Y-X", "+Y+X", "+X-Y", "-X-Y", "-X+Y", "+X+Y"];

    public static bool Recognizes(InputFile file) => file.StartsWith("#?"u8);

    public static (long, long) SizeOf(InputFile file)
    {
        var reader = new ByteReader(file);
        ReadHeader(reader);
        var (width, height, _) = ReadSize(reader);
        return (width, height);
    }

    public static StoredImage Read(InputFile file)
    {
        var reader = new ByteReader(file);
        List<string> header = ReadHeader(reader);
        string? Field(string name) =>
            Values(header.Select(line => line.TrimStart()), name).LastOrDefault();
        ColorTag? color = Field("FORMAT") switch
        {
            null or "32-bit_rle_rgbe" => StatedPrimaries(Field("PRIMARIES") ?? ""),
            "32-bit_rle_xyze" => ColorTag.Of(null, Primaries.Xyz),
            var other => throw file.Unsupported($"the format '{Wording.Excerpt(other)}'", "Save it as RGBE or EXR."),
        };

        var (width, height, turn) = ReadSize(reader);
        return new(ReadPixels(reader, width, height, Vector3.One / Gain(file, header)))
        {
            Color = color,
            Orientation = turn + 1,
            Layout =
                Field("VIEW")?.Contains("-vta", StringComparison.Ordinal) == true ? EnvironmentLayout.Angular : null,
        };
    }

    public static void Write(Stream stream, Image image)
    {
        stream.Write(
            Encoding.ASCII.GetBytes($"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {image.Height} +X {image.Width}\n")
        );
        byte[] row = new byte[4 * image.Width],
            plane = new byte[image.Width];
        for (int y = 0; y < image.Height; y++)
        {
            for (int x = 0; x < image.Width; x++)
            {
                Pack(image.Row(y)[x].AsVector3(), row.AsSpan(4 * x, 4));
            }

            if (image.Width is < MinPackedWidth or > MaxPackedWidth)
            {
                stream.Write(row);
                continue;
            }

            stream.Write([2, 2, (byte)(image.Width >> 8), (byte)image.Width]);
            for (int channel = 0; channel < 4; channel++)
            {
                for (int x = 0; x < plane.Length; x++)
                {
                    plane[x] = row[(4 * x) + channel];
                }

                WriteRuns(stream, plane);
            }
        }
    }

    private static List<string> ReadHeader(ByteReader reader)
    {
        List<string> header = [];
        for (string line; (line = reader.ReadUntil('\n').TrimEnd()).Length > 0;)
        {
            header.Add(line);
        }

        return header;
    }

    private static (long Width, long Height, int Turn) ReadSize(ByteReader reader)
    {
        string size = reader.ReadUntil('\n');
        return
            size.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var slow, var rows, var fast, var columns]
            && Array.IndexOf(Orientations, slow + fast) is >= 0 and var turn
            && long.TryParse(columns, CultureInfo.InvariantCulture, out long width)
            && long.TryParse(rows, CultureInfo.InvariantCulture, out long height)
            ? (width, height, turn)
            : throw reader.File.Damaged(
                $"the size line is '{Wording.Excerpt(size)}', where '-Y height +X width' belongs"
            );
    }

    private static IEnumerable<string> Values(IEnumerable<string> header, string name) =>
        from line in header
        where line.StartsWith($"{name}=", StringComparison.Ordinal)
        select line[(name.Length + 1)..].Trim();

    // The factor that the pixels have been multiplied by: the product of all EXPOSURE and COLORCORR lines. Indented
    // lines are inherited from source pictures, and do not count. Some programs write 0 to mean 1.
    private static Vector3 Gain(InputFile file, List<string> header)
    {
        Vector3 Factor(string text) =>
            Array.ConvertAll(text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries), word =>
                (float)(TextNumber.Parse(word) ?? -1)
            ) switch
            {
                [0] => Vector3.One,
                [> 0 and var all] => new(all),
                [> 0 and var red, > 0 and var green, > 0 and var blue] => new(red, green, blue),
                _ => throw file.Damaged($"its exposure or colour correction is '{Wording.Excerpt(text)}'"),
            };

        Vector3 gain = Values(header, "EXPOSURE")
            .Concat(Values(header, "COLORCORR"))
            .Aggregate(Vector3.One, (product, text) => product * Factor(text));
        return float.IsNormal(gain.X) && float.IsNormal(gain.Y) && float.IsNormal(gain.Z)
            ? gain
            : throw file.Damaged("its exposures come to nothing, or to infinity");
    }

    // Photoshop writes eight zeros for unknown primaries.
    private static ColorTag? StatedPrimaries(string text) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => (float)(TextNumber.Parse(word) ?? 0))
            .ToArray()
            is [> 0, _, _, _, _, _, _, _] xy
            ? ColorTag.Of(null, Primaries.From(xy))
            : null;

    private static Image ReadPixels(ByteReader reader, long width, long height, Vector3 factor)
    {
        InputFile file = reader.File;
        ImageFile.CheckSize(file, width, height);
        reader.Place = "the pixels";
        if (reader.Remaining < height * (width / MaxRun * 8))
        {
            throw file.Truncated(reader.Place);
        }

        byte[] row = new byte[4 * width];
        var trial = new ByteReader(file, reader.Position) { Place = reader.Place };
        for (int y = 0; y < height && ImageFile.IsDense(file, width, height); y++)
        {
            ReadRow(trial, row);
        }

        var image = new Image((int)width, (int)height, hasAlpha: false);
        for (int y = 0; y < image.Height; y++)
        {
            ReadRow(reader, row);
            Span<Vector4> pixels = image.Row(y);
            for (int x = 0; x < pixels.Length; x++)
            {
                float scale = row[(4 * x) + 3] == 0 ? 0 : MathF.ScaleB(1, row[(4 * x) + 3] - ExponentBias);
                pixels[x] = new(new Vector3(row[4 * x], row[(4 * x) + 1], row[(4 * x) + 2]) * scale * factor, 1);
            }
        }

        return image;
    }

    private static void ReadRow(ByteReader reader, byte[] row)
    {
        int width = row.Length / 4;
        if (width < MinPackedWidth || reader.Take(4) is not [2, 2, < 128, _])
        {
            reader.Position -= width < MinPackedWidth ? 0 : 4;
            ReadFlatRow(reader, row);
            return;
        }

        for (int channel = 0; channel < 4; channel++)
        {
            for (int x = 0; x < width;)
            {
                int code = reader.Read<byte>(),
                    count = code > 128 ? code - 128 : code;
                if (count == 0 || x + count > width)
                {
                    throw BadRun(reader);
                }

                ReadOnlySpan<byte> values = reader.Take(code > 128 ? 1 : count);
                for (int i = 0; i < count; i++, x++)
                {
                    row[(4 * x) + channel] = values[code > 128 ? 0 : i];
                }
            }
        }
    }

    // A flat row, or the old run-length code, in which a pixel of (1, 1, 1, n) repeats the previous one. Consecutive
    // ones are base-256 digits of the count.
    private static void ReadFlatRow(ByteReader reader, byte[] row)
    {
        Span<uint> pixels = MemoryMarshal.Cast<byte, uint>(row.AsSpan());
        for (int x = 0, shift = 0; x < pixels.Length;)
        {
            uint pixel = reader.Read<uint>();
            bool isRun = x > 0 && (pixel & 0xFFFFFF) == 0x010101;
            int count = isRun ? (int)(pixel >> 24) << shift : 1;
            if ((isRun && shift > 8) || count > pixels.Length - x)
            {
                throw BadRun(reader);
            }

            pixels.Slice(x, count).Fill(isRun ? pixels[x - 1] : pixel);
            (x, shift) = (x + count, isRun ? shift + 8 : 0);
        }
    }

    private static LustraException BadRun(ByteReader reader) =>
        reader.File.Damaged($"the run at byte {reader.Position} does not fit its row");

    private static void Pack(Vector3 color, Span<byte> bytes)
    {
        color = Vector3.Min(Vector3.MaxNumber(color, Vector3.Zero), new(1e38f));
        float peak = MathF.Max(color.X, MathF.Max(color.Y, color.Z));

        // The margin moves a peak that would round up to 256 into the next octave.
        int exponent = peak < 1e-32f ? 0 : MathF.ILogB(peak * (256 / 255.49f)) + 129;
        Vector3 scaled =
            exponent == 0 ? default : (color * MathF.ScaleB(1, ExponentBias - exponent)) + new Vector3(0.5f);
        (bytes[0], bytes[1], bytes[2], bytes[3]) = ((byte)scaled.X, (byte)scaled.Y, (byte)scaled.Z, (byte)exponent);
    }

    private static void WriteRuns(Stream stream, ReadOnlySpan<byte> values)
    {
        static bool StartsRun(ReadOnlySpan<byte> rest) => rest is [var a, var b, var c, ..] && a == b && b == c;

        for (int count; !values.IsEmpty; values = values[count..])
        {
            bool isRun = StartsRun(values);
            for (
                count = 1;
                count < Math.Min(values.Length, MaxRun)
                    && (isRun ? values[count] == values[0] : !StartsRun(values[count..]));

            )
            {
                count++;
            }

            stream.WriteByte((byte)(isRun ? 128 + count : count));
            stream.Write(values[..(isRun ? 1 : count)]);
        }
    }
}
