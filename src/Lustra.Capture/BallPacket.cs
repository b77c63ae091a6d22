namespace Lustra.Capture;

/// <summary>A SIMD packet of a ball's pixels, each weighted by the image area that it represents.</summary>
internal struct BallPacket
{
    public Vector3Wide Normal;
    public RgbWide Value;
    public Wide Weight;
    public Mask IsClipped;

    public static BallPacket[] From(IReadOnlyList<(BallPixel Pixel, float Weight)> pixels)
    {
        var packets = new BallPacket[PacketCount(pixels.Count)];
        for (int i = 0; i < packets.Length * Lanes; i++)
        {
            var (pixel, weight) = pixels[Math.Min(i, pixels.Count - 1)];
            ref BallPacket packet = ref packets[i / Lanes];
            (packet.Normal[i % Lanes], packet.Value[i % Lanes]) = (pixel.Normal, pixel.Value);
            Lane(ref packet.Weight, i % Lanes) = i < pixels.Count ? weight : 0;
            Lane(ref packet.IsClipped, i % Lanes) = pixel.IsClipped ? -1 : 0;
        }

        return packets;
    }
}
