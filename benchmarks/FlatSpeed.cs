using Lustra.Tests.Support.Flat;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Benchmarks;

/// <summary>Times flat capture, as a whole command, on twenty photographs of 12 megapixels.</summary>
internal static class FlatSpeed
{
    private const int Count = 20,
        Width = 4000,
        Height = 3000;

    public static void Run()
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("lustra-");
        string Folder(string name) => Directory.CreateDirectory(Path.Combine(scratch.FullName, name)).FullName;

        var swatch = Swatch.Read(Bench.Data("maps/metal_plate_02"));
        Vector3[] lamps = LampShoot.Spiral(Count);
        new LampShoot(swatch, lamps) { Size = Width, Height = Height }.Save(Folder("lamp"), "jpg");
        LampShoot.SaveLights(Folder("lamp"), lamps, "jpg");
        LampShoot.SaveLights(Folder("deep"), lamps, "png");
        var handHeld = new HandHeld(swatch, Width, Height);
        Picture[] views = [.. HandHeld.Cameras.Select((_, shot) => handHeld.Shoot(shot))];
        for (int i = 0; i < Count; i++)
        {
            // The poses repeat, under other exposures and noise.
            var phone = new Phone { Exposure = HandHeld.ExposureOf(i) };
            phone.Save(Path.Combine(Folder("markers"), $"{i}.jpg"), views[i % views.Length]);
            using var deep = Image.Load<Rgb48>(Path.Combine(Folder("lamp"), $"{i}.jpg"));
            deep.SaveAsPng(
                Path.Combine(Folder("deep"), $"{i}.png"),
                new() { BitDepth = PngBitDepth.Bit16, CompressionLevel = PngCompressionLevel.BestSpeed }
            );
        }

        Bench.Section(
            "The cost of flat capture",
            $"The whole command, from {Count} rendered photographs of {Width} x {Height} pixels:"
        );
        Bench.Table(
            "photographs | width of the maps | seconds | peak MB",
            from run in ((string Title, string Name, string[] Flags)[])
                [
                    ("a moving lamp, JPEG", "lamp", []),
                    ("a moving lamp, PNG of 16 bits", "deep", ["--encoding", "srgb"]),
                    ("hand-held on the markers, JPEG", "markers", []),
                    ("a moving lamp, JPEG", "lamp", ["--size", $"{Width}"]),
                ]
            let maps = Folder($"{Guid.NewGuid()}")
            let cost = Tool.Time(1, ["capture", Folder(run.Name), "--flat", "-o", maps, .. run.Flags])
            select $"{run.Title} | {Image.Identify(Path.Combine(maps, "basecolor.png")).Width} | {cost}"
        );
        scratch.Delete(recursive: true);
    }
}
