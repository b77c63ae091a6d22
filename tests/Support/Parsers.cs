using System.Text;
using Lustra.Capture;
using Lustra.Files;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Imaging.Color;
using Lustra.Measured;
using Lustra.Measured.Lab;

namespace Lustra.Tests.Support;

/// <summary>
/// Feeds bytes to the parser that a folder of <c>tests/samples</c> is named for, with no access to other files.
/// </summary>
internal static class Parsers
{
    /// <summary>A quick read stops before the readings of a lab file are interpolated.</summary>
    public static void Read(string format, byte[] bytes, bool isQuick = false)
    {
        InputFile file = InputFile.Open($"sample.{format}", bytes).Within(Disk.None);
        switch (format)
        {
            case "obj" or "ply" or "stl" or "gltf":
                Mesh.Read(file).GetBvh(threads: 1);
                break;
            case "webp" when ClaimsManyPixels(file):
                break;
            case "exr" or "hdr" or "pfm" or "tiff" or "pnm" or "webp" or "tga" or "bmp" or "png" or "jpeg":
                ImageFile.Read(file, new());
                break;
            case "heif":
                var boxes = new HeifBoxes(file);
                _ = (boxes.Sizes.Count(), boxes.CodePoints, boxes.WithPrimaryAlone());
                break;
            case "icc":
                ColorSpace? space = IccProfile.Read(bytes).Space;
                space?.ApplyCurves([new(-1, 0.5f, 9, 1)]);
                space?.ApplyMatrix([new(-1, 0.5f, 9, 1)]);
                break;
            case "lights":
                // The extension picks the reader.
                LightList.Read(
                    new(bytes.Any(code => code is (byte)',' or (byte)';') ? "lights.csv" : "lights.lp", file.Bytes)
                );
                break;
            case "merl":
                // Its sample is a header and a few values, which are repeated to fill the table.
                int azimuths = bytes.Length >= 12 && BitConverter.ToInt32(bytes, 8) == 360 ? 360 : 180;
                ReadWhole(Filled(bytes, header: 12, isQuick ? 0 : 90 * 90 * azimuths * 3 * sizeof(double)), "binary");
                break;
            case "utia":
                InputFile table = new("sample.bin", Filled(bytes, header: 0, isQuick ? 0 : UtiaReader.Length));
                MaterialFormat.Detect(table).LabReader?.Invoke(table, new() { UtiaEncoding = UtiaEncoding.Srgb });
                break;
            case "curet":
                // The directions follow a blank line.
                string[] parts = TextDecoding.Decode(bytes).Split("\n\n", 2);
                InputFile Part(Index i) => new("sample.dat", Encoding.UTF8.GetBytes(parts[i]));
                CuretReader.Read(Part(0), new() { Sample = 1, OpenBeside = _ => Part(^1) }).Reviewed();
                break;
            case "astm" or "cornell" or "zemax" or "csv" or "speos" or "fred" or "alta" or "bird" or "xompt"
                or "pab" or "xlsx"
                when isQuick:
                MaterialFormat.Detect(file).LabReader?.Invoke(file, new()).Reviewed();
                break;
            default:
                var loader = new MaterialLoader(Disk.None);
                Material material =
                    format == "inline" ? loader.Load(TextDecoding.Decode(bytes), folder: "") : loader.Read(file);
                material.Brdf.Evaluate(Directions.FromDegrees(30, 0), Directions.FromDegrees(50, 100));
                break;
        }
    }

    /// <summary>
    /// Ends normally if the bytes are read or refused with a message. Running out of memory is neither.
    /// </summary>
    public static void ReadOrRefuse(string format, byte[] bytes, bool isQuick = false)
    {
        try
        {
            Read(format, bytes, isQuick);
        }
        catch (LustraException e) when (e.GetBaseException() is not OutOfMemoryException)
        {
            // Refused.
        }
    }

    // A few bytes of sound WebP can fill the largest image that is allowed, which passes the fuzzer's cap on memory.
    private static bool ClaimsManyPixels(InputFile file) =>
        BitmapFile.SizeOf(file) is var (width, height) && width * height > 1 << 22;

    private static void ReadWhole(byte[] bytes, string extension) =>
        new MaterialLoader(Disk.None)
            .Read(new($"sample.{extension}", bytes))
            .Brdf.Evaluate(Directions.FromDegrees(30, 0), Directions.FromDegrees(50, 100));

    private static byte[] Filled(byte[] start, int header, int body)
    {
        if (start.Length <= header || body < start.Length)
        {
            return start;
        }

        byte[] whole = new byte[header + body];
        start.CopyTo(whole, 0);
        for (int done = start.Length - header; done < body; done *= 2)
        {
            whole.AsSpan(header, Math.Min(done, body - done)).CopyTo(whole.AsSpan(header + done));
        }

        return whole;
    }
}
