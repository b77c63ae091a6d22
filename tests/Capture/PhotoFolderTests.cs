using Lustra.Capture;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.Processing;
using static System.FormattableString;

namespace Lustra.Tests.Capture;

/// <summary>Reading a folder, judged by Lambert's law, with no solve.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class PhotoFolderTests : ScratchTest
{
    private const float Albedo = 0.6f;

    private static readonly Vector3[] Lights = Studio.Lights[..4];
    private static readonly Studio Matte = new(Material.Load("lambert:albedo=0.6").Brdf)
    {
        Size = (150, 120),
        Ball = new(new Vector2(81.3f, 57.6f), 50.4f),
        Intensity = 1,
    };

    [Theory]
    [InlineData("tif", "-d uint16 --compression zip")]
    [InlineData("tif", "-d uint16 --compression lzw")]
    [InlineData("exr", "-d half")]
    [InlineData("hdr", "-d float")]
    [InlineData("png", "--colorconvert linear sRGB -d uint8")]
    [InlineData("tif", "--colorconvert linear sRGB -d uint8")]
    [InlineData("JPG", "--colorconvert linear sRGB -d uint8")]
    public void EveryFormatIsReadAsLinearLight(string extension, string flags)
    {
        string[] shots = Directory.GetFiles(Matte.Photograph(Folder, Lights), "*.png");
        string[] Convert(string png) => [png, .. flags.Split(' '), "-o", $"{png}.{extension}"];
        Outside.Oiiotool([.. shots.SelectMany(Convert)]);
        Array.ForEach(shots, File.Delete);
        AssertLambertian(Read(Folder));
    }

    [Theory]
    [InlineData("ball.lp", "4\r\n", "C:\\My Shoot\\shot {0}.png {1} {2} {3}\r\n")]
    [InlineData("lights.csv", "\uFEFFFile;Z;Y;X\n", "shot {0}.png;{3};{2};{1}\n")]
    public void AListThatNamesTheFilesMayBeInAnyOrder(string name, string header, string row)
    {
        Matte.Photograph(Folder, Lights, statesLights: false);
        var culture = new System.Globalization.NumberFormatInfo
        {
            NumberDecimalSeparator = row.Contains(';') ? "," : ".",
        };
        Write(
            name,
            header + string.Concat(Lights.Select((l, i) => string.Format(culture, row, i + 1, l.X, l.Y, l.Z)).Reverse())
        );
        var photos = Read(Folder);
        Assert.Equal(
            ["shot 4.png", "shot 3.png", "shot 2.png", "shot 1.png"],
            photos.Observations.Select(seen => seen.Name)
        );
        AssertLambertian(photos);
    }

    [Fact]
    public void FilesSortAsPeopleNumberThem() =>
        Assert.Equal(
            Enumerable.Range(1, 11).Select(i => $"shot {i}.png"),
            Read(Matte.Photograph(Folder, Studio.Lights[..11])).Observations.Select(seen => seen.Name)
        );

    [Fact]
    public void BracketsAreMergedAndExifIsHonoured()
    {
        foreach (var (i, light) in Lights.Index())
        {
            foreach (var (frame, exposure) in ((float[])[1, 0.25f, 4]).Index())
            {
                using var photo = Matte.Photograph(light, (3 * i) + frame, exposure, isSrgb: true);
                photo.Mutate(context => context.Rotate(RotateMode.Rotate270));
                var exif = photo.Metadata.ExifProfile = new();
                exif.SetValue(ExifTag.Orientation, (ushort)6);
                exif.SetValue(ExifTag.ExposureTime, new Rational(1, frame == 1 ? 400u : 100u));
                exif.SetValue(ExifTag.FNumber, new Rational(frame == 2 ? 4u : 8u, 1));
                photo.SaveAsJpeg(PathTo($"IMG_{(3 * i) + frame}.jpg"), new() { Quality = 98 });
            }
        }

        Write("light_directions.txt", string.Concat(Lights.Select(l => Invariant($"{l.X} {l.Y} {l.Z}\n"))));
        var photos = Read(Folder);
        Assert.Equal((12, 4), (photos.Photographs, photos.Observations.Length));
        AssertLambertian(photos);
    }

    [Fact]
    public void TheBallIsFoundAgainstClutter()
    {
        Studio cluttered = Matte with
        {
            Background = (x, y, _) => new((((x / 23) + (y / 17)) % 2 * 0.1f) + (y > 110 ? 0.5f : 0.02f)),
        };
        AssertLambertian(Read(cluttered.Photograph(Folder, Lights)));
    }

    [Fact]
    public void EachMistakeNamesItsFileAndTheFix()
    {
        void Refused(string words) => Refuse(words, "capture", Folder, "-o", PathTo("set.ktx2"));

        Matte.Photograph(Folder, Lights[..2]);
        Refused("there are 2 photographs");
        Matte.Photograph(Folder, Lights, statesLights: false);
        Refused("lights.csv: there are 2 lights for 4 photographs");
        Matte.Photograph(Folder, Lights);
        (Matte with { Size = (140, 120) }).Photograph(Folder, Lights[..1], statesLights: false);
        Refused("140 x 120");
        (Matte with { Ball = new(new Vector2(-500), 1) }).Photograph(Folder, Lights);
        Refused("no ball was found");
        Write("ball.lp", "3\n//host/share/a.png 0 0 1\nshot 2.png 0 0 1\nshot 3.png 0 0 1\n");
        Refused("'a.png', which is not there");
        Assert.False(File.Exists(PathTo("set.ktx2")));
    }

    [Fact]
    public void ACountThatIsOutOfDateIsOverruledByTheRows()
    {
        Matte.Photograph(Folder, Lights, statesLights: false);
        var rows = Read(Folder).Observations.Select(seen =>
            FormattableString.Invariant($"{seen.Name} {seen.Light.X} {seen.Light.Y} {seen.Light.Z}")
        );
        Write("ball.lp", string.Join('\n', ["3", .. rows]));
        PhotoSet photos = Read(Folder);
        AssertLambertian(photos);
        Assert.Contains(photos.Warnings, note => note.Message.Contains("says 3 lights", StringComparison.Ordinal));
    }

    private static PhotoSet Read(string folder) => PhotoSet.Read(folder, new());

    private static void AssertLambertian(PhotoSet photos)
    {
        Assert.InRange(
            Vector2.Distance(photos.Ball.Center, Matte.Ball.Center) + MathF.Abs(photos.Ball.Radius - Matte.Ball.Radius),
            0,
            0.6f
        );
        Assert.All(photos.Observations, seen =>
            Assert.InRange(
                seen.Ball.Pixels(0.9f)
                    .Average(pixel =>
                        MathF.Abs(
                            (pixel.Value.G / seen.Intensity.G)
                                - (Albedo * MathF.Max(Vector3.Dot(pixel.Normal, seen.Light), 0))
                        )
                    ),
                0,
                0.012f
            )
        );
    }
}
