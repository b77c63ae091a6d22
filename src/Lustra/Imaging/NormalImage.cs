namespace Lustra.Imaging;

/// <summary>What a normal map's own values tell of how it is encoded.</summary>
internal static class NormalImage
{
    private const int SamplesAcross = 256;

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
    /// Whether the slopes are those of a surface with green pointing up the image, or down; null if they do not tell.
    /// On a surface the two mixed derivatives of height are equal. Baked maps show that only weakly, but all over.
    /// </summary>
    public static bool? GreenPointsUp(Image image)
    {
        Func<Rgb, Rgb> decode = Decoder(image);
        Rgb Slopes(int x, int y) => decode(image[x, y]) is var normal ? normal / MathF.Max(normal.B, 0.2f) : default;

        int[] votes =
        [
            .. from at in Places(image, margin: 1)
            let product = (Slopes(at.X, at.Y - 1).R - Slopes(at.X, at.Y + 1).R)
                * (Slopes(at.X + 1, at.Y).G - Slopes(at.X - 1, at.Y).G)
            where MathF.Abs(product) > 0
            select MathF.Sign(product),
        ];

        // The majority must stand well clear of chance, and of a slight bias.
        int lead = votes.Sum();
        return Math.Abs(lead) > Math.Max(6 * Math.Sqrt(votes.Length), 0.05 * votes.Length) ? lead > 0 : null;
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
