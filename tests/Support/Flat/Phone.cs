using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing;

namespace Lustra.Tests.Support.Flat;

/// <summary>A pretend phone: it exposes by itself, adds shot and read noise, clips, and saves JPEG or PNG.</summary>
internal sealed record Phone
{
    /// <summary>Null to bring the median brightness to 0.16.</summary>
    public float? Exposure { get; init; }

    /// <summary>The electrons of a white pixel.</summary>
    public float FullWell { get; init; } = 6000;

    public float Blur { get; init; }

    /// <summary>EXIF's field, if the file is to have it.</summary>
    public bool? FlashFired { get; init; }

    public void Save(string path, Picture light)
    {
        var random = new Random(Path.GetFileName(path).Sum(letter => letter * 31));
        float gain = Exposure
            ?? (
                0.16f
                / light
                    .Pixels.Select(p => (p.X + p.Y + p.Z) / 3)
                    .Where((_, i) => i % 7 == 0)
                    .Order()
                    .ElementAt(light.Pixels.Length / 14)
            );
        byte Level(float value)
        {
            // The sum of four uniform numbers is Gaussian enough.
            float noise =
                (random.NextSingle() + random.NextSingle() + random.NextSingle() + random.NextSingle() - 2) * 1.732f;
            return (byte)
                MathF.Round(
                    255
                        * Picture.Encode(
                            (gain * value) + (noise * MathF.Sqrt((gain * value * FullWell) + 9) / FullWell)
                        )
                );
        }

        using var bitmap = SixLabors.ImageSharp.Image.LoadPixelData(
            Array.ConvertAll(light.Pixels, p => new Rgb24(Level(p.X), Level(p.Y), Level(p.Z))),
            light.Width,
            light.Height
        );
        if (Blur > 0)
        {
            bitmap.Mutate(image => image.GaussianBlur(Blur));
        }

        if (FlashFired is { } fired)
        {
            bitmap.Metadata.ExifProfile = new();
            bitmap.Metadata.ExifProfile.SetValue(ExifTag.Flash, (ushort)(fired ? 1 : 0));
        }

        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        if (path.EndsWith(".png", StringComparison.Ordinal))
        {
            bitmap.SaveAsPng(path);
        }
        else
        {
            bitmap.SaveAsJpeg(path, new JpegEncoder { Quality = 90, ColorType = JpegColorType.YCbCrRatio420 });
        }
    }
}
