using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Lustra.Files;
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

    public static StoredImage Read(InputFile file)
    {
        var reader = new ByteReader(file);
        List<string> header = [];
        for (string line; (line = reader.ReadUntil('\n').Trim()).Length > 0;)
        {
            header.Add(line);
        }

        string? Field(string name) =>
            header.FindLast(line => line.StartsWith($"{name}=", StringComparison.Ordinal))?[(name.Length + 1)..].Trim();
        ColorTag? color = Field("FORMAT") switch
        {
            null or "32-bit_rle_rgbe" => StatedPrimaries(Field("PRIMARIES") ?? ""),
            "32-bit_rle_xyze" => ColorTag.Of(null, Primaries.Xyz),
            var other => throw file.Unsupported($"the format '{Wording.Excerpt(other)}'", "Save it as RGBE or EXR."),
        };

        string size = reader.ReadUntil('\n');
        if (
            size.Split(' ', StringSplitOptions.RemoveEmptyEntries) is not [var slow, var rows, var fast, var columns]
            || Array.IndexOf(Orientations, slow + fast) is not (>= 0 and var turn)
            || !long.TryParse(columns, CultureInfo.InvariantCulture, out long width)
            || !long.TryParse(rows, CultureInfo.InvariantCulture, out long height)
        )
        {
            throw file.Damaged($"the size line is '{Wording.Excerpt(size)}', where '-Y height +X width' belongs");
        }

        return new(ReadPixels(reader, width, height))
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

    // Photoshop writes eight zeros where it knows none.
    private static ColorTag? StatedPrimaries(string text) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => (float)(TextNumber.Parse(word) ?? 0))
            .ToArray()
            is [> 0, _, _, _, _, _, _, _] xy
            ? ColorTag.Of(null, Primaries.From(xy))
            : null;

    private static Image ReadPixels(ByteReader reader, long width, long height)
    {
        InputFile file = reader.File;
        ImageFile.CheckSize(file, width, height);
        reader.Place = "the pixels";
        if (reader.Remaining < height * (width / MaxRun * 8))
        {
            throw file.Truncated(reader.Place);
        }

        var image = new Image((int)width, (int)height, hasAlpha: false);
        byte[] row = new byte[4 * width];
        for (int y = 0; y < image.Height; y++)
        {
            ReadRow(reader, row);
            Span<Vector4> pixels = image.Row(y);
            for (int x = 0; x < pixels.Length; x++)
            {
                float scale = row[(4 * x) + 3] == 0 ? 0 : MathF.ScaleB(1, row[(4 * x) + 3] - ExponentBias);
                pixels[x] = new(new Vector3(row[4 * x], row[(4 * x) + 1], row[(4 * x) + 2]) * scale, 1);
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

    // In the first form of runs, a pixel of 1, 1, 1 repeats the one before it. Several such are the digits of a count.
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
