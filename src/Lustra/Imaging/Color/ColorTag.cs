using System.Buffers.Binary;
using System.IO.Compression;

namespace Lustra.Imaging.Color;

/// <summary>What a file says of its colour: a space, or else why that cannot be applied.</summary>
/// <param name="Space">Null if there is a problem.</param>
/// <param name="Problem">Names what the file has, as in "ICC profile for CMYK".</param>
internal sealed record ColorTag(ColorSpace? Space, string? Problem = null)
{
    private const int MaxProfileBytes = 1 << 24;

    public static ColorTag AdobeRgb => Of(ColorSpace.Gamma(563 / 256f), Primaries.AdobeRgb);

    public static ColorTag Unusable(string problem) => new(null, problem);

    public static ColorTag Of(Func<float, float>? curve, Primaries primaries, Vector2? neutral = null) =>
        primaries.ToRec709(neutral) is { } matrix
            ? new(new ColorSpace(curve, matrix))
            : Unusable("impossible primaries");

    /// <summary>
    /// From the code points of ITU-T H.273, as PNG and HEIF hold them. Code 2 leaves the matter open.
    /// </summary>
    public static ColorTag OfCodePoints(int primaries, int transfer)
    {
        static float Rec709Curve(float v) => v < 0.081f ? v / 4.5f : MathF.Pow((v + 0.099f) / 1.099f, 1 / 0.45f);

        Func<float, float>? curve = transfer switch
        {
            1 or 6 or 14 or 15 => Rec709Curve,
            2 or 13 => Srgb.ToLinear,
            4 => ColorSpace.Gamma(2.2f),
            5 => ColorSpace.Gamma(2.8f),
            8 => ColorSpace.Gamma(1),
            _ => null,
        };
        return (curve, primaries) switch
        {
            (null, _) => Unusable(transfer is 16 or 18 ? "the HDR curve PQ or HLG" : $"transfer curve {transfer}"),
            (_, 1 or 2) => Of(curve, Primaries.Rec709),
            (_, 9) => Of(curve, Primaries.Rec2020),
            (_, 12) => Of(curve, Primaries.DisplayP3),
            _ => Unusable($"the primaries of code {primaries}"),
        };
    }

    /// <summary>From a PNG's chunks, in the order of precedence that its specification gives.</summary>
    public static ColorTag? OfPng(byte[] png)
    {
        if (Chunk(png, "cICP"u8) is [var primaries, var transfer, _, _])
        {
            return OfCodePoints(primaries, transfer);
        }

        if (Chunk(png, "iCCP"u8) is { } packed)
        {
            return IccProfile.Read(Unzip(packed));
        }

        if (Chunk(png, "sRGB"u8) is not null)
        {
            return new(ColorSpace.Srgb);
        }

        float[] Numbers(ReadOnlySpan<byte> name) =>
            [.. (Chunk(png, name) ?? []).Chunk(4).Where(word => word.Length == 4).Select(HundredThousandths)];
        Primaries? stated = Numbers("cHRM"u8) is [var x, var y, .. { Length: 6 } rgb]
            ? Primaries.From([.. rgb, x, y])
            : null;
        float? gamma = Numbers("gAMA"u8) is [> 0.05f and < 20 and var inverse] ? 1 / inverse : null;

        // Gamma 2.2 with sRGB's primaries is how the specification writes sRGB in these two chunks.
        bool isSrgb = gamma is null || (gamma is > 2.19f and < 2.21f && stated?.ToRec709()?.IsIdentity == true);
        return stated is null && gamma is null
            ? null
            : Of(isSrgb ? Srgb.ToLinear : ColorSpace.Gamma(gamma!.Value), stated ?? Primaries.Rec709);
    }

    private static float HundredThousandths(byte[] word) => BinaryPrimitives.ReadUInt32BigEndian(word) / 1e5f;

    private static byte[]? Chunk(byte[] png, ReadOnlySpan<byte> name)
    {
        for (long start = 8, length; start + 12 <= png.Length; start += 12 + length)
        {
            ReadOnlySpan<byte> rest = png.AsSpan((int)start);
            length = BinaryPrimitives.ReadUInt32BigEndian(rest);
            if (rest[4..].StartsWith(name) && length <= rest.Length - 8)
            {
                return rest.Slice(8, (int)length).ToArray();
            }
        }

        return null;
    }

    // A name, a zero, the method, and the zipped profile. Empty if that cannot be unpacked.
    private static byte[] Unzip(byte[] chunk)
    {
        try
        {
            byte[] packed = chunk[Math.Min(Array.IndexOf(chunk, (byte)0) + 2, chunk.Length)..];
            using var stream = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
            using var profile = new MemoryStream();
            byte[] block = new byte[1 << 14];
            for (int count; profile.Length < MaxProfileBytes && (count = stream.Read(block)) > 0;)
            {
                profile.Write(block, 0, count);
            }

            return profile.ToArray();
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            return [];
        }
    }
}
