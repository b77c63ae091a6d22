using Lustra.Imaging;

namespace Lustra.Tests.Support;

/// <summary>For tests in which OpenImageIO writes a file, and says what it holds.</summary>
public abstract class ImageTest : ScratchTest
{
    protected static string Case(string name) => Outside.Data($"cases/{name}");

    /// <summary>Runs oiiotool on words that may name the files of this test.</summary>
    protected string Oiiotool(string words, string output)
    {
        Outside.Oiiotool([
            .. words
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => File.Exists(PathTo(word)) ? PathTo(word) : word),
            "-o",
            PathTo(output),
        ]);
        return PathTo(output);
    }

    /// <summary>Ramps with an edge, a flat patch and some noise, as source.exr with alpha.</summary>
    protected void WriteSource(int width, int height, float scale = 1)
    {
        var random = new Random(1);
        Image
            .FromPixels(
                width,
                height,
                [
                    .. Enumerable
                        .Range(0, width * height)
                        .Select(i => (X: (float)(i % width) / width, Y: (float)(i / width) / height))
                        .Select(at => at.X < 0.25f
                            ? new Vector4(0.25f, 0.5f, 0.75f, 1)
                            : new Vector4(scale * at.X, at.Y, 0.3f + (0.1f * random.NextSingle()), 1 - (at.Y / 2))),
                ]
            )
            .Save(PathTo("source.exr"));
    }

    /// <summary>The file's samples are those that OpenImageIO reads from it.</summary>
    protected void AssertMatchesOpenImageIO(
        string name,
        double relative,
        double absolute = 0,
        string channels = "0,1,2"
    )
    {
        string plain = Oiiotool(
            $"--no-autopremult {name} --reorient --ch {channels} --chnames R,G,B -d float --compression none "
                + "--scanline",
            "plain.exr"
        );
        Close.To(Image.Load(plain), Image.Load(PathTo(name), new() { IsData = true }), relative, absolute);
    }
}
