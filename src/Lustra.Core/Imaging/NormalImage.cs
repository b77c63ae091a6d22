namespace Lustra.Imaging;

/// <summary>What a normal map's own values tell of how it is encoded.</summary>
internal static class NormalImage
{
    private const int SamplesAcross = 256;
    private const float Rounding = 1e-4f;

    /// <summary>
    /// Turns a pixel into a normal. Floats may hold the vectors themselves, and not halved about 0.5.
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

        // A map of two channels leaves blue black.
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
    /// By what share of the places the slopes are those of a surface with green pointing up the image; negative if
    /// down, and 0 if they do not tell. A surface's gradient has no curl: around any square, the height that is gained
    /// along x is lost along y. Baked maps show that only weakly, but all over.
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

            // The majority must stand well clear of chance, and of a slight bias. A small map has few places.
            double needed = Math.Min(Math.Max(6 * Math.Sqrt(votes), 0.05 * votes), Math.Max(0.9 * votes, 8));
            return Math.Abs(lead) > needed ? (float)lead / votes : 0;
        }

        // Wide squares see through the steps and the noise of a gentle map.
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
        // An odd step does not fall in with a pattern that repeats by powers of two.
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
