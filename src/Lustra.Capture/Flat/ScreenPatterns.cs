using System.Text;
using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Rigs;
using Lustra.Files;
using Lustra.Imaging;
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
    /// <exception cref="LustraException">The folder cannot be written.</exception>
    public static void Save(string folder)
    {
        ArgumentNullException.ThrowIfNull(folder);
        OutputFile.CreateFolder(folder);
        string[] names =
        [
            .. Enumerable.Range(1, Count).Select(i => FormattableString.Invariant($"pattern-{i:00}.png")),
        ];
        Workers.For(Count, 0, i => Draw(i == 0 ? null : ScreenPattern.All[i - 1]).Save(Path.Combine(folder, names[i])));
        string template = TextTemplate.Read(typeof(ScreenPatterns).Assembly, "patterns.html"),
            page = TextTemplate.Fill(template, ("PATTERN", names));
        OutputFile.Write(Path.Combine(folder, "index.html"), Encoding.UTF8.GetBytes(page));
        OutputFile.Write(Path.Combine(folder, "screen-example.csv"), Encoding.UTF8.GetBytes(ScreenGeometry.Example));
    }

    // The page stretches it over the whole screen, whatever its shape.
    private static Image Draw(ScreenPattern? pattern)
    {
        const int Width = 1280,
            Height = 720;
        var image = new Image(Width, Height, hasAlpha: false) { IsDisplayReady = true };
        for (int i = 0; i < image.Data.Length; i += Lanes)
        {
            Wide light = pattern?.At(
                (Counting((i % Width) + 0.5f) / Width) - 0.5f,
                new((((i / Width) + 0.5f) / Height) - 0.5f)
            )
                ?? default;
            for (int lane = 0; lane < Lanes; lane++)
            {
                image.Data[i + lane] = new Rgb(light[lane]).ToVector4(1);
            }
        }

        return image;
    }
}
