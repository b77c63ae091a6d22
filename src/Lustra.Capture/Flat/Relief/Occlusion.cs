using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Capture.Flat.Relief;

/// <summary>
/// Ambient occlusion from horizons (Max 1988): the share of a uniform sky's light that reaches each pixel, weighted by
/// the cosine to its own normal. It is 1 on any plane.
/// </summary>
internal sealed class Occlusion
{
    // Each look toward the horizon is this much farther than the last.
    private const float Growth = 1.125f;

    // Steps between pixels, so that no height is interpolated.
    private static readonly (int X, int Y)[] Steps =
    [
        .. from x in Enumerable.Range(-2, 5)
        from y in Enumerable.Range(-2, 5)
        where x % 2 != 0 || y % 2 != 0
        orderby MathF.Atan2(y, x)
        select (x, y),
    ];

    private readonly HeightField field;
    private readonly int width,
        height;

    // Rows are padded to whole vectors.
    private readonly float[] horizon,
        slopesX,
        slopesY,
        seen,
        whole;

    private Occlusion(HeightField field)
    {
        (this.field, width, height) = (field, field.Heights.Width, field.Heights.Height);
        float[] Row() => new float[PacketCount(width) * Lanes];
        (horizon, slopesX, slopesY, seen, whole) = (Row(), Row(), Row(), Row(), Row());
    }

    /// <summary>Linear levels, top row first.</summary>
    public static L8[] Of(HeightField field, int threads)
    {
        int width = field.Heights.Width;
        var levels = new L8[field.Heights.Values.Length];
        Workers.For(field.Heights.Height, threads, () => new Occlusion(field), (y, worker) =>
            worker.Shade(y, levels.AsSpan(y * width, width))
        );
        return levels;
    }

    // The integral of (cos t - slope sin t) sin t from the zenith down to a horizon that rises by `rise`.
    [MethodImpl(AggressiveInlining)]
    private static Wide Light(Wide slope, Wide rise) =>
        (((1 + (slope * rise)) / (1 + (rise * rise))) - (slope * Atan2(Wide.One, rise))) * 0.5f;

    private Vector2 Offset(int step) =>
        Steps[(step + Steps.Length) % Steps.Length] is var (x, y) ? new(x, y * field.RowPitch) : default;

    private void Shade(int y, Span<L8> levels)
    {
        FindSlopes(y);
        Array.Clear(seen);
        Array.Clear(whole);
        for (int step = 0; step < Steps.Length; step++)
        {
            FindHorizon(y, step);
            Vector2 toward = Vector2.Normalize(Offset(step));
            float sector = MathF.Acos(
                Vector2.Dot(Vector2.Normalize(Offset(step - 1)), Vector2.Normalize(Offset(step + 1)))
            );
            for (int x = 0; x < width; x += Lanes)
            {
                Wide slope = (new Wide(slopesX, x) * toward.X) + (new Wide(slopesY, x) * toward.Y);
                (new Wide(seen, x) + (Light(slope, Max(new Wide(horizon, x), slope)) * sector)).CopyTo(seen, x);
                (new Wide(whole, x) + (Light(slope, slope) * sector)).CopyTo(whole, x);
            }
        }

        for (int x = 0; x < width; x++)
        {
            levels[x] = new((byte)((255 * Math.Clamp(seen[x] / whole[x], 0, 1)) + 0.5f));
        }
    }

    private void FindSlopes(int y)
    {
        (int Before, int After, int Apart) Around(int at, int size) =>
            field.Tiles ? ((at + size - 1) % size, (at + 1) % size, 2)
            : (Math.Max(at - 1, 0), Math.Min(at + 1, size - 1), at > 0 && at < size - 1 ? 2 : 1);

        Raster heights = field.Heights;
        var (above, below, rows) = Around(y, height);
        for (int x = 0; x < width; x++)
        {
            var (left, right, columns) = Around(x, width);
            slopesX[x] = (heights[right, y] - heights[left, y]) / columns;
            slopesY[x] = (heights[x, below] - heights[x, above]) / (rows * field.RowPitch);
        }
    }

    // The steepest rise to any pixel along a direction. Nothing stands beyond a free edge.
    private void FindHorizon(int y, int step)
    {
        Array.Fill(horizon, float.MinValue);
        var (across, down) = Steps[step];
        ReadOnlySpan<float> own = field.Heights.Values.AsSpan(y * width, width);
        float length = Offset(step).Length();
        for (int n = 1; n * length <= Math.Max(width, height); n = Math.Max(n + 1, (int)(n * Growth)))
        {
            var (shift, row) = (n * across, y + (n * down));
            if (field.Tiles)
            {
                (shift, row) = (((shift % width) + width) % width, ((row % height) + height) % height);
            }
            else if (Math.Abs(shift) >= width || (uint)row >= height)
            {
                break;
            }

            ReadOnlySpan<float> other = field.Heights.Values.AsSpan(row * width, width);
            Raise(own, other, shift, 1 / (n * length));
            if (field.Tiles)
            {
                Raise(own, other, shift - width, 1 / (n * length));
            }
        }
    }

    private void Raise(ReadOnlySpan<float> own, ReadOnlySpan<float> other, int shift, float nearness)
    {
        int x = Math.Max(-shift, 0),
            end = Math.Min(width, width - shift);
        for (; x + Lanes <= end; x += Lanes)
        {
            Wide rise = (new Wide(other[(x + shift)..]) - new Wide(own[x..])) * nearness;
            Max(new Wide(horizon, x), rise).CopyTo(horizon, x);
        }

        for (; x < end; x++)
        {
            horizon[x] = MathF.Max(horizon[x], (other[x + shift] - own[x]) * nearness);
        }
    }
}
