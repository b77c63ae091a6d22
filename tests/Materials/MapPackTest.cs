using System.IO.Compression;
using SixLabors.ImageSharp.PixelFormats;
using Bitmaps = SixLabors.ImageSharp.ImageExtensions;

namespace Lustra.Tests.Materials;

/// <summary>For tests that build a pack of maps, each of one colour.</summary>
public abstract class MapPackTest : ImageTest
{
    /// <summary>The levels 200, 120 and 40 of sRGB.</summary>
    protected static readonly Rgb Orange = new(0.57758f, 0.18782f, 0.02122f);

    protected const string OrangeText = "0.57758/0.18782/0.02122";

    /// <summary>Both reflect alike, in the highlight and beside it.</summary>
    protected static void AssertIs(string model, Material material)
    {
        Brdf expected = Material.Load(model).Brdf;
        foreach (float degrees in (float[])[0, 20, 70])
        {
            Vector3 light = Directions.FromDegrees(degrees, 0);
            Close.To(expected.Evaluate(light, Vector3.UnitZ), material.Brdf.Evaluate(light, Vector3.UnitZ), 2e-3, 1e-5);
        }
    }

    protected string Map(string name, byte red, byte green, byte blue, byte alpha = 255)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathTo(name))!);
        using var image = new SixLabors.ImageSharp.Image<Rgba32>(2, 2, new(red, green, blue, alpha));
        Bitmaps.Save(image, PathTo(name));
        return PathTo(name);
    }

    protected string Grey(string name, byte level) => Map(name, level, level, level);

    protected string Color(string name) => Map(name, 200, 120, 40);

    protected string Zip(string name, params (string Entry, string Path)[] files)
    {
        using (ZipArchive zip = ZipFile.Open(PathTo(name), ZipArchiveMode.Create))
        {
            Array.ForEach(files, file =>
                zip.CreateEntryFromFile(file.Path, file.Entry, CompressionLevel.NoCompression)
            );
        }

        return PathTo(name);
    }
}
