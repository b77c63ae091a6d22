using Lustra.Capture.Flat.Pictures;

namespace Lustra.Capture.Flat;

/// <summary>A photograph and its re-rendering from the maps, scaled by the gain that fits best.</summary>
internal sealed class Prediction
{
    /// <param name="shot">The photograph. Its missing pixels are not scored.</param>
    /// <param name="rendering">The re-rendering, of the same size. It is modified in place.</param>
    /// <param name="previewSide">The longer side of the two pictures that are kept.</param>
    public Prediction(Shot shot, Image rendering, int previewSide = 320)
    {
        Image photograph = shot.ToImage();
        int[] seen = [.. Enumerable.Range(0, photograph.Data.Length).Where(i => photograph.Data[i].W > 0)],
            few = [.. seen.Where((_, i) => i % ((seen.Length / 8192) | 1) == 0)];
        double Error(int[] pixels, float gain)
        {
            double sum = 0;
            foreach (int i in pixels)
            {
                sum += Vector3.DistanceSquared(Levels(photograph.Data[i]), Levels(rendering.Data[i] * gain));
            }

            return sum / (3 * Math.Max(pixels.Length, 1));
        }

        // A coarse-to-fine search for the gain, with steps in stops.
        float best = 1;
        foreach (var (step, count) in ((float, int)[])[(0.5f, 12), (1 / 16f, 6), (1 / 128f, 6)])
        {
            float around = best;
            best = Enumerable
                .Range(-count, (2 * count) + 1)
                .Select(i => around * float.Exp2(i * step))
                .MinBy(gain => Error(few, gain));
        }

        (Name, SquaredError) = (shot.Name, Error(seen, best));
        foreach (ref Vector4 pixel in rendering.Pixels)
        {
            pixel = Vector4.Min(pixel * best, Vector4.One) with { W = 1 };
        }

        (Photograph, Rendering) = (photograph.OverBlack().ShrinkToFit(previewSide), rendering.ShrinkToFit(previewSide));
    }

    public string Name { get; }

    /// <summary>The direction to the light from the middle of the sample; null if it is no single lamp.</summary>
    public Vector3? Light { get; init; }

    /// <summary>
    /// In widths of the picture, with the flash beside it; null if it is far away and straight above.
    /// </summary>
    public Vector3? Camera { get; init; }

    /// <summary>Whether only patches of the photograph are held out, and shown.</summary>
    public bool IsPatches { get; init; }

    /// <summary>The mean squared error, in levels of 8-bit sRGB.</summary>
    public double SquaredError { get; }

    public double Psnr => PsnrOf([this]);

    public Image Photograph { get; }

    public Image Rendering { get; }

    public static double PsnrOf(Prediction[] all) =>
        10 * Math.Log10(255.0 * 255 / Math.Max(all.Average(one => one.SquaredError), 1.0 / 12));

    private static Vector3 Levels(Vector4 linear)
    {
        linear = Vector4.Clamp(linear, Vector4.Zero, Vector4.One);
        return new(Srgb.ToByte(linear.X), Srgb.ToByte(linear.Y), Srgb.ToByte(linear.Z));
    }
}
