namespace Lustra.Numerics;

/// <summary>Turns reflectance spectra into linear Rec. 709, as the CIE 1931 observer sees them under D65.</summary>
internal static class Colorimetry
{
    private const int Shortest = 380,
        Longest = 780,
        DaylightStep = 10;

    // CIE standard illuminant D65, from 380 to 780 nm.
    private static ReadOnlySpan<float> Daylight =>
        [
            49.98f,
            54.65f,
            82.75f,
            91.49f,
            93.43f,
            86.68f,
            104.86f,
            117.01f,
            117.81f,
            114.86f,
            115.92f,
            108.81f,
            109.35f,
            107.80f,
            104.79f,
            107.69f,
            104.41f,
            104.05f,
            100.00f,
            96.33f,
            95.79f,
            88.69f,
            90.01f,
            89.60f,
            87.70f,
            83.29f,
            83.70f,
            80.03f,
            80.21f,
            82.28f,
            78.28f,
            69.72f,
            71.61f,
            74.35f,
            61.60f,
            69.89f,
            75.09f,
            63.59f,
            46.42f,
            66.81f,
            63.38f,
        ];

    /// <summary>
    /// The colour that each sample of a spectrum contributes, for increasing wavelengths in nm. The spectrum follows
    /// <see cref="BlendWeight"/> between samples and is constant beyond them; a flat spectrum of 1 is exactly white.
    /// </summary>
    public static Rgb[] RgbWeights(ReadOnlySpan<float> wavelengths)
    {
        var weights = new Rgb[wavelengths.Length];
        Rgb white = default;
        for (int nm = Shortest, below = 0; nm < Longest; nm++)
        {
            while (below < wavelengths.Length - 1 && wavelengths[below + 1] <= nm)
            {
                below++;
            }

            int above = Math.Min(below + 1, wavelengths.Length - 1);
            float t = above == below ? 0 : Math.Max(BlendWeight(nm, wavelengths[below], wavelengths[above]), 0);
            var (step, rest) = Math.DivRem(nm - Shortest, DaylightStep);
            Rgb color = Observer(nm) * float.Lerp(Daylight[step], Daylight[step + 1], (float)rest / DaylightStep);
            weights[below] += color * (1 - t);
            weights[above] += color * t;
            white += color;
        }

        return Array.ConvertAll(weights, weight => weight * white.Map(channel => 1 / channel));
    }

    public static Rgb FromXyz(float x, float y, float z) =>
        new(
            (3.2404542f * x) - (1.5371385f * y) - (0.4985314f * z),
            (-0.9692660f * x) + (1.8760108f * y) + (0.0415560f * z),
            (0.0556434f * x) - (0.2040259f * y) + (1.0572252f * z)
        );

    /// <summary>From X, Y and Z that are each divided by D65's own, so that white is (1, 1, 1).</summary>
    public static Rgb FromRelativeXyz(float x, float y, float z) => FromXyz(0.95047f * x, y, 1.08883f * z);

    // The interpolation weight of the later of two samples. It is linear between close samples. Across a wide gap that
    // would leak red into green, so there it rises in steps where blue turns to green and green to red.
    private static float BlendWeight(float nm, float from, float to)
    {
        const float BlueToGreen = 490,
            GreenToRed = 590,
            Softness = 5,
            Drift = 3e-4f,
            CloseGap = 25;
        static float Edge(float offset) => 1 / (1 + MathF.Exp(-offset / Softness));
        static float Change(float nm) => Edge(nm - BlueToGreen) + Edge(nm - GreenToRed) + (Drift * nm);

        float line = (nm - from) / (to - from),
            wideness = Math.Min(((to - from) / CloseGap) - 1, 1);
        return wideness <= 0
            ? line
            : float.Lerp(line, (Change(nm) - Change(from)) / (Change(to) - Change(from)), wideness);
    }

    // The multi-lobe fit of Wyman, Sloan and Shirley (2013) to the colour-matching functions.
    private static Rgb Observer(float nm)
    {
        float Lobe(float centre, float below, float above) =>
            MathF.Exp(-0.5f * MathF.Pow((nm - centre) / (nm < centre ? below : above), 2));
        float x =
            (1.056f * Lobe(599.8f, 37.9f, 31.0f))
            + (0.362f * Lobe(442.0f, 16.0f, 26.7f))
            - (0.065f * Lobe(501.1f, 20.4f, 26.2f));
        float y = (0.821f * Lobe(568.8f, 46.9f, 40.5f)) + (0.286f * Lobe(530.9f, 16.3f, 31.1f));
        float z = (1.217f * Lobe(437.0f, 11.8f, 36.0f)) + (0.681f * Lobe(459.0f, 26.0f, 13.8f));
        return FromXyz(x, y, z);
    }
}
