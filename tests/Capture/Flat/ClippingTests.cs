using Lustra.Capture.Flat;
using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Pictures;
using Lustra.Tests.Support.Flat;

namespace Lustra.Tests.Capture.Flat;

public class ClippingTests : FlatTest
{
    [Theory]
    [InlineData("read")]
    [InlineData("rectified")]
    [InlineData("shrunk again")]
    public void AMeanOverClippedPixelsIsALowerBound(string way)
    {
        // Red is clipped in one pixel of 2 on the left, and in one of 64 on the right.
        static bool Sparkles(int x, int y) => x < 64 ? (x + y) % 2 == 0 : (x % 8, y % 8) == (1, 1);

        string path = Path.Combine(Photos, "0.png");
        var pixels = Enumerable.Range(0, 128 * 128).Select(i => Sparkles(i % 128, i / 128) ? 9 : 0.2f);
        new Phone { Exposure = 1, FullWell = 1e9f }.Save(
            path,
            new(128, 128, [.. pixels.Select(red => new Vector3(red, 0.2f, 0.2f))])
        );
        var folder = new FlatFolder(Photos, new FlatOptions { Size = way == "read" ? 16 : 64 });
        Shot shot =
            way == "rectified"
                ? new(path, folder.Use(path, photo => Resampling.Rectify(photo, 16, 16, at => at * 8)))
                : folder.ReadAll([path], default)[0].Shot.NoWiderThan(16);

        Close.To(-(0.2 + (0.8 / 2)), shot[(8 * 16) + 3].R, 0.02);
        Close.To(0.2 + (0.8 / 64), shot[(8 * 16) + 12].R, 0.02);
        Close.To(0.2, shot[(8 * 16) + 3].G, 0.02);
        Close.To(((1 / 2.0) + (1 / 64.0)) / 2, shot.Clipped, 0.01);
    }
}
