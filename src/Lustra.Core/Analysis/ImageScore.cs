using Lustra.Training;

namespace Lustra.Analysis;

/// <summary>The probe score's measure, for images that are already rendered.</summary>
internal static class ImageScore
{
    /// <summary>In dB, over the pixels that the reference covers.</summary>
    public static double Measure(Image reference, Image other)
    {
        double sum = 0;
        for (int first = 0; first < reference.Data.Length; first += Lanes)
        {
            sum += Vector.Sum(SquaredErrors(reference, other, first));
        }

        return ScoreCurve.Decibels(sum / reference.Data.Count(pixel => pixel.W > 0));
    }

    /// <summary>The mean over channels, for one vector of pixels; 0 past the end.</summary>
    public static Wide SquaredErrors(Image reference, Image other, int first)
    {
        RgbWide a = default,
            b = default;
        for (int lane = 0; lane < Math.Min(Lanes, reference.Data.Length - first); lane++)
        {
            (a[lane], b[lane]) = (Rgb.From(reference.Data[first + lane]), Rgb.From(other.Data[first + lane]));
        }

        RgbWide error = ScoreCurve.Apply(a) - ScoreCurve.Apply(b);
        return (error * error).Mean;
    }
}
