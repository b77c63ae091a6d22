using Lustra.Imaging;
using Lustra.Rendering;

namespace Lustra.Tests.Rendering;

public class EnvironmentLayoutTests : ImageTest
{
    // Where the viewer looks, and which way is right and up there.
    private static readonly Dictionary<char, (Vector3 Ahead, Vector3 Right, Vector3 Up)> Faces = new()
    {
        ['F'] = (-Vector3.UnitZ, Vector3.UnitX, Vector3.UnitY),
        ['R'] = (Vector3.UnitX, Vector3.UnitZ, Vector3.UnitY),
        ['B'] = (Vector3.UnitZ, -Vector3.UnitX, Vector3.UnitY),
        ['b'] = (Vector3.UnitZ, Vector3.UnitX, -Vector3.UnitY),
        ['L'] = (-Vector3.UnitX, -Vector3.UnitZ, Vector3.UnitY),
        ['U'] = (Vector3.UnitY, Vector3.UnitX, Vector3.UnitZ),
        ['D'] = (-Vector3.UnitY, Vector3.UnitX, -Vector3.UnitZ),
    };

    [Theory]
    [InlineData(".U.. LFRB .D..", "pfm")]
    [InlineData(".U.. LFRB .D..", "jpg")]
    [InlineData(".U. LFR .D. .b.", "hdr")]
    [InlineData("RLUDFB", "pfm")]
    [InlineData("R L U D F B", "exr")]
    public void ACubeIsToldByItsShape(string grid, string extension)
    {
        var map = EnvironmentMap.Load(Cube(grid, extension));
        AssertIsSky(map, extension == "jpg" ? 0.12 : 0.02);
        Assert.Empty(map.Warnings);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ADiscIsAnAngularMapUnlessTheUserSaysMirrorBall()
    {
        string Disc(Func<float, float> angleAt) =>
            Pictures.Paint(PathTo("disc.pfm"), 400, 400, (x, y) =>
                new Vector2((2 * x) - 1, 1 - (2 * y)) is var point
                && point.Length() <= 1
                && angleAt(point.Length()) is var angle
                    ? Sky(new(Vector2.Normalize(point) * MathF.Sin(angle), -MathF.Cos(angle)))
                    : default
            );

        AssertIsSky(EnvironmentMap.Load(Disc(radius => MathF.PI * radius)), 0.02);
        Assert.Contains("--env-layout mirror-ball", Light(PathTo("disc.pfm")).Error);
        AssertIsSky(
            EnvironmentMap.Load(
                Disc(radius => 2 * MathF.Asin(radius)),
                EnvironmentLayout.MirrorBall
            ),
            0.13
        );
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void OpenExrsCubeIsToldByItsHeader()
    {
        Pictures.Paint(PathTo("twin.exr"), 512, 256, (x, y) => Sky(DirectionAt(x, y)));
        Outside.Run("exrenvmap", "OpenEXR's tools", "-li", "-c", "-w", "32", PathTo("twin.exr"), PathTo("cube.exr"));
        AssertIsSky(EnvironmentMap.Load(PathTo("cube.exr")), 0.02);
    }

    [Fact]
    public void ASmallSunKeepsItsStrength()
    {
        // One texel of a face 64 wide, whose solid angle follows from its place.
        foreach (var (column, row) in ((int, int)[])[(32, 32), (5, 20), (62, 1)])
        {
            string path = Pictures.Paint(PathTo("sun.pfm"), 384, 64, (x, y) =>
                new(((int)(x * 384), (int)(y * 64)) == (column, row) ? 1 : 0)
            );
            Image sky = EnvironmentMap.Load(path).ToImage();
            double sum = sky
                    .Data.Select((pixel, i) => pixel.X * Math.Sin(((i / sky.Width) + 0.5) * Math.PI / sky.Height))
                    .Sum(),
                distance = new Vector3(((column + 0.5f) / 32) - 1, ((row + 0.5f) / 32) - 1, 1).Length();
            Close.To(1 / (32 * 32 * Math.Pow(distance, 3)), sum * Math.Pow(Math.PI / sky.Height, 2), 0.03);
        }
    }

    [Theory]
    [InlineData("white-cross.pfm")]
    [InlineData("white-angular.pfm")]
    public void TheWhiteCasesAreWhiteInEveryDirection(string name) =>
        Assert.All(EnvironmentMap.Load(Case($"images/{name}")).ToImage().Data, pixel =>
            Close.To(new Rgb(1), Rgb.From(pixel), 1e-4)
        );

    [Theory]
    [InlineData(40, 30)]
    [InlineData(30, 30)]
    [InlineData(48, 32)]
    public void AShapeThatFitsNoneIsSaidAndAFlagOverrules(int width, int height)
    {
        string path = Pictures.Paint(PathTo("photo.pfm"), width, height, (x, y) => new(x, y, 1));
        Assert.Matches($"at {width} x {height} it is no panorama.*--env-layout", Light(path).Error);
        Assert.Equal("", Light(path, "--env-layout", "lat-long").Error);
        Assert.Contains(
            "does not divide into the square faces of --env-layout strip",
            Light(path, "--env-layout", "strip").Error
        );
    }

    private static Rgb Sky(Vector3 direction) =>
        Rgb.From(new Vector4((Vector3.Normalize(direction) + Vector3.One) / 2, 1));

    private static Vector3 DirectionAt(float x, float y) =>
        new(-float.SinPi(y) * float.SinPi(2 * x), float.CosPi(y), float.SinPi(y) * float.CosPi(2 * x));

    private static void AssertIsSky(EnvironmentMap map, double tolerance)
    {
        Image image = map.ToImage();
        for (int i = 0; i < image.Data.Length; i += 7)
        {
            Vector3 direction = DirectionAt(
                ((i % image.Width) + 0.5f) / image.Width,
                ((i / image.Width) + 0.5f) / image.Height
            );
            Close.To(Sky(direction), Rgb.From(image.Data[i]), 0, tolerance, $"toward {direction}");
        }
    }

    private (int Code, string Out, string Error) Light(string environment, params string[] flags) =>
        Run([
            "render",
            "lambert",
            "--probe",
            "--size",
            "4",
            "--samples",
            "1",
            "-o",
            PathTo("out.pfm"),
            "--env",
            environment,
            .. flags,
        ]);

    private string Cube(string grid, string extension)
    {
        string[] rows = grid.Split(' ');
        return Pictures.Paint(PathTo($"cube.{extension}"), 32 * rows[0].Length, 32 * rows.Length, (x, y) =>
        {
            (x, y) = (x * rows[0].Length, y * rows.Length);
            return Faces.TryGetValue(rows[(int)y][(int)x], out var face)
                ? Sky(face.Ahead + (face.Right * ((2 * (x % 1)) - 1)) + (face.Up * (1 - (2 * (y % 1)))))
                : new(extension == "hdr" ? 1 : 0);
        });
    }
}
