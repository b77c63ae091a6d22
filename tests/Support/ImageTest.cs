using Lustra.Imaging;

namespace Lustra.Tests.Support;

/// <summary>For tests in which OpenImageIO writes a file, and says what it holds.</summary>
public abstract class ImageTest : ScratchTest
{
    protected static string Case(string name) => Outside.Data($"cases/{name}");

    /// <summary>Runs oiiotool on words that may name the files of this test.</summary>
    protected string Oiiotool(string words, string output) => PathTo(Oiiotool([(words, output)])[0]);

    /// <summary>
    /// Writes many files in one run, as oiiotool takes far longer to start than to convert. Returns their names.
    /// </summary>
    protected string[] Oiiotool(IEnumerable<(string Words, string Output)> files)
    {
        // These options would otherwise carry over from one file to the next.
        string[] defaults = ["--scanline", "--planarconfig", "default", "--compression", ""];
        IEnumerable<string> Arguments((string Words, string Output) file) =>
            [
                .. defaults,
                .. file
                    .Words.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(word => File.Exists(PathTo(word)) ? PathTo(word) : word),
                "-o",
                PathTo(file.Output),
            ];

        Outside.Oiiotool([.. files.SelectMany(Arguments)]);
        return [.. files.Select(file => file.Output)];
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

    /// <summary>Each file's samples are those that OpenImageIO reads. A file named grey* has one channel.</summary>
    protected void AssertMatchOpenImageIO(IEnumerable<(string Name, double Relative, double Absolute)> files)
    {
        Oiiotool(
            from file in files
            let channels = file.Name.StartsWith("grey", StringComparison.Ordinal) ? "0,0,0" : "0,1,2"
            select (
                $"--no-autopremult {file.Name} --reorient --ch {channels} --chnames R,G,B -d float --compression none",
                $"{file.Name}.plain.exr"
            )
        );
        Assert.All(files, file =>
            Close.To(
                Image.Load(PathTo($"{file.Name}.plain.exr")),
                Image.Load(PathTo(file.Name), isData: true),
                file.Relative,
                file.Absolute
            )
        );
    }
}
