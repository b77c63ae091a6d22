using System.Text;
using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Rigs;
using Lustra.Runtime.Shaders;

namespace Lustra.Capture.Flat;

/// <summary>The windowed Fourier patterns that make a monitor the lamp of a capture.</summary>
public static class ScreenPatterns
{
    /// <summary>How many patterns there are, and so how many photographs. The first is black.</summary>
    public static int Count => 1 + ScreenPattern.All.Length;

    /// <summary>
    /// Writes the patterns as PNG, <c>index.html</c>, which shows them in turn, and <c>screen-example.csv</c>, which
    /// shows how to state the geometry. The folder is made if need be.
    /// </summary>
    /// <param name="folder">Where they go.</param>
    /// <param name="overwrite">Whether files that Lustra did not write, or that were edited, may be replaced.</param>
    /// <exception cref="LustraException">Such a file is in the way, or the folder cannot be written.</exception>
    public static void Save(string folder, bool overwrite = false)
    {
        ArgumentNullException.ThrowIfNull(folder);
        string[] names =
        [
            .. Enumerable.Range(1, Count).Select(i => FormattableString.Invariant($"pattern-{i:00}.png")),
        ];
        var pictures = Workers.Map(Count, 0, i => Draw(i == 0 ? null : ScreenPattern.All[i - 1]));
        string template = TextTemplate.Read(typeof(ScreenPatterns).Assembly, "patterns.html"),
            page = TextTemplate.Fill(template, ("PATTERN", names));
        var option = new OptionName(typeof(ScreenPatterns), nameof(overwrite));
        new OutputFolder(folder, "patterns", new(), overwrite, option).Save([
            .. names.Zip(pictures, (name, png) => (name, new[] { png })),
            ("index.html", [Encoding.UTF8.GetBytes(page)]),
            ("screen-example.csv", [Encoding.UTF8.GetBytes(ScreenGeometry.Example)]),
        ]);
    }

    // The page stretches each pattern over the whole screen, so its aspect ratio does not matter.
    private static ReadOnlyMemory<byte> Draw(ScreenPattern? pattern)
    {
        const int Width = 1280,
            Height = 720;
        var image = new Image(Width, Height, hasAlpha: false) { IsDisplayReady = true };
        for (int i = 0; i < image.Data.Length; i += Lanes)
        {
            Wide x = (Counting((i % Width) + 0.5f) / Width) - 0.5f,
                y = new((((i / Width) + 0.5f) / Height) - 0.5f),
                light = pattern?.At(x, y) ?? default;
            for (int lane = 0; lane < Lanes; lane++)
            {
                image.Data[i + lane] = new Rgb(light[lane]).ToVector4(1);
            }
        }

        using var png = new MemoryStream();
        image.Save(png, ImageFormat.Png);
        return png.ToArray();
    }
}
