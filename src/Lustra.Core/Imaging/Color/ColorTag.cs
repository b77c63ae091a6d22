using System.Buffers.Binary;
using System.IO.Compression;

namespace Lustra.Imaging.Color;

/// <summary>The colour space that a file states, or else why it cannot be applied.</summary>
/// <param name="Space">Null if there is a problem.</param>
/// <param name="Problem">Names what the file has, as in "an ICC profile for CMYK".</param>
internal sealed record ColorTag(ColorSpace? Space, string? Problem = null)
{
    private const int MaxProfileBytes = 1 << 24;

    public static ColorTag AdobeRgb => Of(ColorSpace.Gamma(563 / 256f), Primaries.AdobeRgb);

    /// <summary>
    /// Whether the file's colour metadata is corrupt, which draws a warning. Valid metadata that is unsupported is an
    /// error.
    /// </summary>
    public bool IsDamaged { get; private init; }

    /// <summary>For an HDR transfer curve, the level that is mapped to 1, in words for a message.</summary>
    public string? HdrWhite { get; private init; }

    public static ColorTag Unsupported(string problem) => new(null, problem);

    public static ColorTag Damaged(string problem) => new(null, problem) { IsDamaged = true };

    public static ColorTag Of(Func<float, float>? curve, Primaries primaries, Vector2? neutral = null) =>
        primaries.ToRec709(neutral) is { } matrix
            ? new(new ColorSpace(curve, matrix))
            : Damaged("impossible primaries");

    /// <summary>
    /// From the code points of ITU-T H.273 (CICP), as PNG and HEIF hold them. Code 2, unspecified, is read as sRGB.
    /// </summary>
    public static ColorTag OfCodePoints(int primaries, int transfer, bool isFullRange = true)
    {
        static float Rec709Curve(float v) => v < 0.081f ? v / 4.5f : MathF.Pow((v + 0.099f) / 1.099f, 1 / 0.45f);

        Func<float, float>? curve = transfer switch
        {
            1 or 6 or 14 or 15 => Rec709Curve,
            2 or 13 => Srgb.ToLinear,
            4 => ColorSpace.Gamma(2.2f),
            5 => ColorSpace.Gamma(2.8f),
            8 => ColorSpace.Gamma(1),
            16 => HdrCurves.Pq,
            18 => HdrCurves.Hlg,
            _ => null,
        };
        Primaries? gamut = primaries switch
        {
            1 or 2 => Primaries.Rec709,
            5 => Primaries.Rec709 with { Green = new(0.29f, 0.6f) },
            6 or 7 => Primaries.Smpte170,
            9 => Primaries.Rec2020,
            11 => Primaries.DisplayP3 with { White = new(0.314f, 0.351f) },
            12 => Primaries.DisplayP3,
            _ => null,
        };

        // In limited range, black is 16 and white 235 of 255.
        return curve is null ? Unsupported($"the transfer curve of code {transfer}")
            : gamut is null ? Unsupported($"the primaries of code {primaries}")
            : Of(isFullRange ? curve : level => curve(MathF.Max(((255 * level) - 16) / 219, 0)), gamut.Value) with
            {
                HdrWhite = transfer switch
                {
                    16 => $"{HdrCurves.PqWhite} cd/m2 of its PQ curve",
                    18 => "75% of its HLG signal",
                    _ => null,
                },
            };
    }

    /// <summary>From a PNG's chunks, in the order of precedence that its specification gives.</summary>
    public static ColorTag? OfPng(byte[] png)
    {
        if (Chunk(png, "cICP") is [var primaries, var transfer, _, var range])
        {
            return OfCodePoints(primaries, transfer, isFullRange: range != 0);
        }

        if (Chunk(png, "iCCP") is { } packed)
        {
            return IccProfile.Read(Unzip(packed));
        }

        if (Chunk(png, "sRGB") is not null)
        {
            return new(ColorSpace.Srgb);
        }

        float[] Numbers(string name) =>
            [.. (Chunk(png, name) ?? []).Chunk(4).Where(word => word.Length == 4).Select(HundredThousandths)];
        Primaries? stated = Numbers("cHRM") is [var x, var y, .. { Length: 6 } rgb]
            ? Primaries.From([.. rgb, x, y])
            : null;
        float? gamma = Numbers("gAMA") is [> 0.05f and < 20 and var inverse] ? 1 / inverse : null;

        // Gamma 2.2 with sRGB's primaries is how the specification writes sRGB in these two chunks.
        bool isSrgb = gamma is null || (gamma is > 2.19f and < 2.21f && stated?.ToRec709()?.IsIdentity == true);
        return stated is null && gamma is null
            ? null
            : Of(isSrgb ? Srgb.ToLinear : ColorSpace.Gamma(gamma!.Value), stated ?? Primaries.Rec709);
    }

    private static float HundredThousandths(byte[] word) => BinaryPrimitives.ReadUInt32BigEndian(word) / 1e5f;

    private static byte[]? Chunk(byte[] png, string name) =>
        PngChunks.Named(png, name).Select(chunk => chunk.ToArray()).FirstOrDefault();

    // An iCCP chunk holds a name, a zero, a method byte and the deflated profile. The result is empty if that is
    // corrupt.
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
