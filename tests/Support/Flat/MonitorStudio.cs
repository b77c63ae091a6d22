using Lustra.Capture.Flat;

namespace Lustra.Tests.Support.Flat;

/// <summary>
/// A swatch of 10 cm under a monitor that shows the PNG files that Lustra writes. Each pixel is a plain sum over 160 x
/// 90 patches of the screen, with a black level and some light from the room.
/// </summary>
internal sealed record MonitorStudio(Swatch Swatch, int Size)
{
    public const string Geometry = """
        point,x,y,z
        camera,2,-35,40
        screen-top-left,-26,12,42
        screen-top-right,26,12,42
        screen-bottom-left,-26,28,17
        """;

    public string Save(string folder, string scratch)
    {
        ScreenPatterns.Save(scratch);
        Picture[] patterns =
        [
            .. Directory.GetFiles(scratch, "*.png").Order().Select(path => Picture.Read(path).Shrunk(160)),
        ];
        Vector3 camera = new(2, -35, 40),
            corner = new(-26, 12, 42),
            across = new Vector3(52, 0, 0) / 160,
            down = new Vector3(0, 16, -25) / 90,
            area = Vector3.Cross(across, down);
        float[][] shown =
        [
            .. Enumerable
                .Range(0, 160 * 90)
                .Select(i => Array.ConvertAll(patterns, pattern => 0.002f + pattern.Pixels[i].Y)),
        ];
        Picture[] photos = Array.ConvertAll(patterns, _ => new Picture(Size, Size, new Vector3[Size * Size]));
        Parallel.ForEach(photos[0].Places.Index(), pixel =>
        {
            Patch patch = Swatch.At(pixel.Item);
            Vector3 point = new(pixel.Item * 10, 0),
                view = Vector3.Normalize(camera - point);
            Vector3[] sums = Array.ConvertAll(patterns, _ => patch.Color * 0.002f);
            for (int i = 0; i < shown.Length; i++)
            {
                Vector3 way = corner + (across * ((i % 160) + 0.5f)) + (down * ((i / 160) + 0.5f)) - point,
                    light = Vector3.Normalize(way),
                    value =
                        patch.Shade(light, view)
                        * (MathF.Abs(Vector3.Dot(light, area)) / way.LengthSquared() / MathF.PI);
                for (int k = 0; k < sums.Length; k++)
                {
                    sums[k] += value * shown[i][k];
                }
            }

            for (int k = 0; k < sums.Length; k++)
            {
                photos[k].Pixels[pixel.Index] = sums[k];
            }
        });
        var phone = new Phone { Exposure = 0.9f / photos[1].Pixels.Max(pixel => MathF.Max(pixel.X, pixel.Y)) };
        foreach (var (i, photo) in photos.Index())
        {
            phone.Save(Path.Combine(folder, $"DSC_{i + 1}.png"), photo);
        }

        File.WriteAllText(Path.Combine(folder, "screen.csv"), Geometry);
        return folder;
    }
}
