namespace Lustra.Imaging;

/// <summary>Infers a normal map's encoding from its pixels.</summary>
internal static class NormalImage
{
    private const int SamplesAcross = 256;
    private const float Rounding = 1e-4f;

    /// <summary>
    /// The function from a pixel to a normal. A float image may hold signed vectors, in place of the usual (n + 1) / 2.
    /// </summary>
    public static Func<Rgb, Rgb> Decoder(Image image)
    {
        Vector3[] samples =
        [
            .. Places(image, margin: 0)
                .Select(at => image.Row(at.Y)[at.X].AsVector3())
                .Where(c => float.IsFinite(c.Length())),
        ];
        bool isSigned =
            !image.IsDisplayReady
            && samples.Sum(c => c.X + c.Y - 0.5f) < 0
            && samples.Sum(c => MathF.Abs(c.Length() - 1) - MathF.Abs(((2 * c) - Vector3.One).Length() - 1)) < 0;

        // A two-channel map has zero blue, and z is reconstructed.
        bool lacksZ = Array.TrueForAll(samples, c => c.Z == 0);
        return pixel =>
        {
            Rgb n = isSigned ? pixel : (pixel * 2) - new Rgb(1);
            return !n.IsFinite ? new(0, 0, 1)
                : lacksZ ? new(n.R, n.G, MathF.Sqrt(MathF.Max(1 - (n.R * n.R) - (n.G * n.G), 0)))
                : n;
        };
    }

    /// <summary>
    /// Tests whether green points up the image, as in OpenGL, or down, as in DirectX. A height field's gradient has no
    /// curl, so the slopes sum to zero around any square under the right convention. Squares all over the image vote,
    /// and the result is the margin from -1 (down) to 1 (up), or 0 if it is not significant.
    /// </summary>
    public static float LeadOfGreenUp(Image image)
    {
        Func<Rgb, Rgb> decode = Decoder(image);
        Rgb Slopes(int x, int y) => decode(image[x, y]) is var normal ? normal / MathF.Max(normal.B, 0.2f) : default;

        float Lead(int reach)
        {
            var (lead, votes) = (0, 0);
            foreach (var (x, y) in Places(image, margin: reach))
            {
                var (alongX, alongY) = (0f, 0f);
                for (int i = 1 - reach; i < reach; i++)
                {
                    alongX += Slopes(x + i, y - reach).R - Slopes(x + i, y + reach).R;
                    alongY += Slopes(x + reach, y + i).G - Slopes(x - reach, y + i).G;
                }

                int vote = MathF.Min(MathF.Abs(alongX), MathF.Abs(alongY)) > Rounding ? MathF.Sign(alongX * alongY) : 0;
                (lead, votes) = (lead + vote, votes + Math.Abs(vote));
            }

            // The margin must exceed six standard deviations of chance and a 5% bias. In a small map, near unanimity is
            // enough.
            double needed = Math.Min(Math.Max(6 * Math.Sqrt(votes), 0.05 * votes), Math.Max(0.9 * votes, 8));
            return Math.Abs(lead) > needed ? (float)lead / votes : 0;
        }

        // Larger squares average out the quantisation and noise of a shallow map.
        return ((float[])[Lead(1), Lead(4)]).MaxBy(MathF.Abs);
    }

    /// <summary>Whether green varies by more than a degree or so.</summary>
    public static bool HasReliefInGreen(Image image)
    {
        Func<Rgb, Rgb> decode = Decoder(image);
        float[] greens = [.. Places(image, margin: 0).Select(at => decode(image[at.X, at.Y]).G)];
        float mean = greens.Average();
        return greens.Average(green => (green - mean) * (green - mean)) > 0.02f * 0.02f;
    }

    private static IEnumerable<(int X, int Y)> Places(Image image, int margin)
    {
        // An odd stride does not alias with a pattern whose period is a power of two.
        int step = (Math.Max(image.Width, image.Height) / SamplesAcross) | 1;
        for (int y = margin; y < image.Height - margin; y += step)
        {
            for (int x = margin; x < image.Width - margin; x += step)
            {
                yield return (x, y);
            }
        }
    }
}
