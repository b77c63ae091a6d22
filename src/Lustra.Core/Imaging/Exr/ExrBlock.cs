namespace Lustra.Imaging.Exr;

/// <summary>
/// A strip or a tile. Every codec unpacks it into planes: the samples of one channel after those of another.
/// </summary>
internal sealed class ExrBlock(List<ExrChannel> channels, int left, int top, int width, int height)
{
    public List<ExrChannel> Channels => channels;

    public int Left => left;

    public int Top => top;

    public int Width => width;

    public long Length => channels.Sum(PlaneBytes);

    public int Columns(ExrChannel channel) => width / channel.StepX;

    public int Rows(ExrChannel channel) => RowsAbove(channel, top + height) - RowsAbove(channel, top);

    public long PlaneBytes(ExrChannel channel) => (long)Columns(channel) * Rows(channel) * channel.Bytes;

    /// <summary>The first of the image's rows in which the channel has samples here.</summary>
    public int FirstRow(ExrChannel channel) => RowsAbove(channel, top) * channel.StepY;

    /// <summary>Where each channel's plane lies.</summary>
    public Range[] Planes()
    {
        int end = 0;
        return [.. channels.Select(channel => end..(end += (int)PlaneBytes(channel)))];
    }

    /// <summary>
    /// The planes' rows in the order of an uncompressed file: scanline by scanline, and within each, channel by
    /// channel.
    /// </summary>
    public IEnumerable<(ExrChannel Channel, Range Bytes)> Lines()
    {
        int[] next = Array.ConvertAll(Planes(), plane => plane.Start.Value);
        for (int y = top; y < top + height; y++)
        {
            for (int i = 0; i < channels.Count; i++)
            {
                if (y % channels[i].StepY == 0)
                {
                    yield return (channels[i], next[i]..(next[i] += Columns(channels[i]) * channels[i].Bytes));
                }
            }
        }
    }

    public byte[] ToPlanes(ReadOnlySpan<byte> lines)
    {
        byte[] planes = new byte[lines.Length];
        foreach (var (_, bytes) in Lines())
        {
            Span<byte> line = planes.AsSpan(bytes);
            lines[..line.Length].CopyTo(line);
            lines = lines[line.Length..];
        }

        return planes;
    }

    private static int RowsAbove(ExrChannel channel, int y) => (int)(((long)y + channel.StepY - 1) / channel.StepY);
}
