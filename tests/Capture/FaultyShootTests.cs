using Lustra.Capture;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Processing;
using static System.FormattableString;

namespace Lustra.Tests.Capture;

/// <summary>Photographs of a ball that went wrong, and lists of lights that they contradict.</summary>
public class FaultyShootTests : ScratchTest
{
    private const string Paint = "ggx:rd=0.5/0.2/0.1,f0=0.04,alpha=0.2";

    private static readonly Vector3[] Lights = Studio.Lights[..9];

    [Theory]
    [InlineData(Paint)]
    [InlineData("lambert:albedo=0.6")]
    public void EachPhotographThatWentWrongIsLeftOut(string material)
    {
        Studio studio = Small(material);
        studio.Photograph(Folder, Lights);
        Save(2, studio.Photograph(Lights[1], 1), blur: 2.5f);
        Save(3, (studio with { Ball = new(new Vector2(53, 48), 36) }).Photograph(Lights[2], 2));
        Save(4, studio.Photograph(Lights[3], 3, exposure: 60));
        Save(6, studio.Photograph(Lights[5], 5, exposure: 0.002f));

        PhotoSet photos = PhotoSet.Read(Folder, new());
        Assert.Equal(
            ["shot 2.png blurred", "shot 3.png misaligned", "shot 4.png overexposed", "shot 6.png unlit"],
            photos.Warnings.Where(note => note.IsDecision).Select(note => $"{note.Message[..10]} {note.Code}")
        );
        Assert.Equal([Lights[0], Lights[4], .. Lights[6..]], photos.Observations.Select(seen => seen.Light), IsNear);
        Close.To(0, Vector2.Distance(studio.Ball.Center, photos.Ball.Center), 0, 0.3);
    }

    [Fact]
    public void TooFewSoundPhotographsAreRefused()
    {
        Studio studio = Small(Paint);
        studio.Photograph(Folder, Lights[..4]);
        Save(1, studio.Photograph(Lights[0], 0, exposure: 60));
        Save(3, studio.Photograph(Lights[2], 2, exposure: 60));
        Refuse(
            "only 2 of 4 photographs can be used, and the capture needs 3. Each of shot 1.png and shot 3.png is clip",
            "capture",
            Folder,
            "-o",
            PathTo("a.ktx2")
        );
    }

    // Velvet is brightest at its rim, chalk has no highlight from behind, and a mirror's rim hardly shows.
    [Theory]
    [InlineData("velvet")]
    [InlineData("chalk")]
    [InlineData("chrome")]
    public void SoundPhotographsOfOddMaterialsAreAllUsed(string material)
    {
        Studio studio = Small(material);
        PhotoSet photos = PhotoSet.Read(studio.Photograph(Folder, Studio.Lights), new() { Ball = studio.Ball });
        Assert.Empty(photos.Warnings);
        Assert.Equal(Studio.Lights, photos.Observations.Select(seen => seen.Light), IsNear);
    }

    // The first is a thin crescent from behind, and the second has rings of colour inside a dark rim.
    [Theory]
    [InlineData("chm_orange")]
    [InlineData("irid_flake_paint1")]
    public void SoAreThoseOfMeasuredFilms(string name) =>
        Assert.Empty(PhotoSet.Read(new Studio(Outside.Rgl(name)).Photograph(Folder, Studio.Lights), new()).Warnings);

    [Theory]
    [InlineData("y down", "lights-mirrored")]
    [InlineData("y toward the camera", "lights-mirrored")]
    [InlineData("from the lamp", "lights-mirrored")]
    [InlineData("backward", "lights-reordered")]
    [InlineData("two swapped", "lights-reordered")]
    public void AListThatThePhotographsExplainIsFixed(string mistake, string code)
    {
        int RowOf(int i) =>
            mistake switch
            {
                "backward" => Lights.Length - 1 - i,
                "two swapped" when i is 2 or 5 => 7 - i,
                _ => i,
            };
        Vector3 Stated(Vector3 light) =>
            mistake switch
            {
                "y down" => light with { Y = -light.Y },
                "y toward the camera" => new(light.X, light.Z, -light.Y),
                "from the lamp" => -light,
                _ => light,
            };

        Small(Paint).Photograph(Folder, Lights);
        State(i => (Stated(Lights[RowOf(i)]), 1 + RowOf(i)));
        PhotoSet photos = PhotoSet.Read(Folder, new());
        Assert.Equal((code, true), Assert.Single(photos.Warnings.Select(note => (note.Code, note.IsDecision))));
        Assert.Equal(Lights, photos.Observations.Select(seen => seen.Light), IsNear);
        Assert.Equal(Enumerable.Range(1, 9), photos.Observations.Select(seen => (int)seen.Intensity.G));
    }

    [Fact]
    public void OneWrongLightCostsItsPhotographAndManyTheRun()
    {
        Small(Paint).Photograph(Folder, Lights);
        State(i => (i == 3 ? Lights[i] with { X = -Lights[i].X, Y = -Lights[i].Y } : Lights[i], 1));
        PhotoSet photos = PhotoSet.Read(Folder, new());
        Assert.StartsWith("shot 4.png is lit from about", Assert.Single(photos.Warnings).Message);
        Assert.Equal([.. Lights[..3], .. Lights[4..]], photos.Observations.Select(seen => seen.Light), IsNear);

        // Elevations, given as angles from the camera.
        State(i => (Directions.FromDegrees(Math.Abs(85 - (145.0 * i / 11)), 137.5 * i), 1));
        Assert.Contains(
            "ignore it with CaptureOptions.IgnoresLights",
            Assert.Throws<LustraException>(() => PhotoSet.Read(Folder, new())).Message
        );
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void AClippedHighlightGainsNoEnergyAndTheColourStays()
    {
        Brdf truth = Material.Load("porcelain").Brdf;
        var studio = new Studio(truth.BlurMirror()) { Size = (170, 160), Ball = new(new Vector2(85.3f, 80.6f), 60.4f) };
        CaptureResult result = BallCapture.Run(studio.Photograph(Folder, Studio.Lights), new() { Ball = studio.Ball });
        Assert.Contains(result.Warnings, note => note is { Code: "highlight-lowered", IsDecision: true });
        Assert.All([0, 45, 70], theta =>
            Assert.InRange(result.Set.Albedo(Directions.FromDegrees(theta, 0)).Max, 0.7, 1.03)
        );
        var (light, view) = (Directions.FromDegrees(40, 0), Directions.FromDegrees(10, 90));
        Close.To(truth.Evaluate(light, view), result.Set.Evaluate(light, view), 0.03);
    }

    private static Studio Small(string material) =>
        new(Material.Load(material).Brdf.BlurMirror()) { Size = (100, 96), Ball = new(new Vector2(49, 47), 36) };

    private static bool IsNear(Vector3 a, Vector3 b) => Vector3.Distance(a, b) < 1e-4f;

    private void State(Func<int, (Vector3 Light, int Intensity)> row) =>
        File.WriteAllLines(
            PathTo("lights.csv"),
            [
                "x,y,z,intensity",
                .. Enumerable
                    .Range(0, Lights.Length)
                    .Select(row)
                    .Select(one => Invariant($"{one.Light.X},{one.Light.Y},{one.Light.Z},{one.Intensity}")),
            ]
        );

    private void Save(int number, Image photograph, float blur = 0)
    {
        using (photograph)
        {
            if (blur > 0)
            {
                photograph.Mutate(image => image.GaussianBlur(blur));
            }

            photograph.SaveAsPng(
                PathTo($"shot {number}.png"),
                new() { BitDepth = SixLabors.ImageSharp.Formats.Png.PngBitDepth.Bit16 }
            );
        }
    }
}
