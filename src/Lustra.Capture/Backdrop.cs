namespace Lustra.Capture;

/// <summary>
/// The per-pixel maximum over several photographs, downsampled. Each light shows only part of the ball's outline, and
/// the maximum shows all of it.
/// </summary>
internal sealed class Backdrop
{
    private const int MaxSide = 2048;

    public Backdrop(int fullWidth, int fullHeight)
    {
        Step = ((Math.Max(fullWidth, fullHeight) - 1) / MaxSide) + 1;
        Image = new(Math.Max(fullWidth / Step, 1), Math.Max(fullHeight / Step, 1), hasAlpha: false);
    }

    /// <summary>The downsampling factor from the photographs to <see cref="Image"/>.</summary>
    public int Step { get; }

    public Image Image { get; }

    public void Add(Photograph photo)
    {
        Vector4[] row = new Vector4[photo.Width],
            sums = new Vector4[Image.Width];
        for (int y = 0; y < Math.Min(Image.Height * Step, photo.Height); y++)
        {
            photo.ReadRow(y, 0, row);
            for (int x = 0; x < Math.Min(sums.Length * Step, row.Length); x++)
            {
                sums[x / Step] += row[x];
            }

            if (y % Step == Step - 1)
            {
                Span<Vector4> target = Image.Row(y / Step);
                for (int x = 0; x < sums.Length; x++)
                {
                    (target[x], sums[x]) = (Vector4.Max(target[x], sums[x] / (Step * Step)), default);
                }
            }
        }
    }
}
