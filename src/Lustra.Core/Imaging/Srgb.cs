namespace Lustra.Imaging;

/// <summary>The sRGB transfer curve.</summary>
internal static class Srgb
{
    // Fine enough that every byte survives a round trip, even on the steep part near black.
    private const int Steps = 1 << 14;

    private static readonly byte[] Bytes = Tabulate();

    public static float ToLinear(float encoded) =>
        encoded <= 0.04045f ? encoded / 12.92f : MathF.Pow((encoded + 0.055f) / 1.055f, 2.4f);

    public static Wide Encode(Wide linear) =>
        Select(linear > 0.0031308f, (1.055f * Pow(linear, 1 / 2.4f)) - 0.055f, 12.92f * linear);

    /// <summary>Encodes a value from 0 to 1.</summary>
    public static byte ToByte(float linear) => Bytes[(int)((linear * Steps) + 0.5f)];

    private static byte[] Tabulate()
    {
        byte[] bytes = new byte[Steps + 1];
        for (int code = 1; code < 256; code++)
        {
            bytes.AsSpan((int)MathF.Ceiling(ToLinear((code - 0.5f) / 255) * Steps)).Fill((byte)code);
        }

        return bytes;
    }
}
