using Lustra.Imaging;

namespace Lustra.Tests.Support;

/// <summary>Assertions with a relative tolerance and an absolute floor. NaN is close to nothing.</summary>
internal static class Close
{
    public static void To(double expected, double actual, double relative, double absolute = 0, string context = "")
    {
        if (!Is(expected, actual, relative, absolute))
        {
            Assert.Fail($"expected {expected}, got {actual} {context}");
        }
    }

    public static void To(Rgb expected, Rgb actual, double relative, double absolute = 0, string context = "")
    {
        if (!Is(expected, actual, relative, absolute))
        {
            Assert.Fail($"expected {expected}, got {actual} {context}");
        }
    }

    public static void To(Image expected, Image actual, double relative, double absolute = 0)
    {
        Assert.Equal((expected.Width, expected.Height), (actual.Width, actual.Height));
        for (int i = 0; i < expected.Data.Length; i++)
        {
            var (wanted, found) = (Rgb.From(expected.Data[i]), Rgb.From(actual.Data[i]));
            if (expected.Data[i] != actual.Data[i] && !Is(wanted, found, relative, absolute))
            {
                Assert.Fail($"expected {wanted}, got {found} at pixel {i}");
            }
        }
    }

    private static bool Is(double expected, double actual, double relative, double absolute) =>
        Math.Abs(actual - expected) <= Math.Max(relative * Math.Abs(expected), absolute);

    private static bool Is(Rgb expected, Rgb actual, double relative, double absolute) =>
        Is(expected.R, actual.R, relative, absolute)
        && Is(expected.G, actual.G, relative, absolute)
        && Is(expected.B, actual.B, relative, absolute);
}
