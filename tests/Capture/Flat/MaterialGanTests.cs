using Lustra.Tests.Support.Flat;
using static System.FormattableString;

namespace Lustra.Tests.Capture.Flat;

public class MaterialGanTests : FlatTest
{
    private static readonly string Cameras = string.Join(
        '\n',
        Rectified.Cameras.Select(at => Invariant($"{at.X:F4},{at.Y:F4},{at.Z:F4}"))
    );

    [Fact]
    public void ItsLayoutIsReadWithItsWidth()
    {
        Save();
        var (json, notes) = Capture(Photos);
        Assert.Equal("positions", (string?)json["method"]);
        Close.To(Rectified.Width, (double)json["width"]!, 1e-3);
        Assert.Contains("rendered.png (not on the list)", notes);
        Assert.InRange(MapErrors.Of(Swatch.Tiles, Maps).Degrees, 0, 1.5);
    }

    [Fact]
    public void AMissingPhotographDoesNotShiftTheRows()
    {
        Save();
        File.Delete(Path.Combine(Photos, "03.png"));
        var (json, notes) = Capture(Photos, "--size", "16");
        Assert.Contains("skipped: 03.png", notes);
        Close.To(Rectified.Cameras[4].Z, (double)json["photographs"]![3]!["camera"]![2]!, 1e-2);
    }

    [Theory]
    [InlineData("camera_pos.txt", "1,2", "line 1 has 2 numbers, and needs 3")]
    [InlineData("camera_pos.txt", "0,0,9\n1,1,9", "a light that is not at the camera")]
    [InlineData("image_size.txt", "-4", "it needs one positive number")]
    public void BadFilesAreRefused(string name, string text, string words)
    {
        Save();
        Write($"photos/{name}", text);
        RefusePhotos(words);
    }

    private void Save()
    {
        for (int shot = 0; shot < Rectified.Cameras.Length; shot++)
        {
            new Phone().Save(Path.Combine(Photos, $"0{shot}.png"), Rectified.Flash(Swatch.Tiles, shot, 32));
        }

        new Phone().Save(Path.Combine(Photos, "rendered.png"), Picture.Draw(72, 8, _ => Vector3.One));
        Write("photos/camera_pos.txt", Cameras);
        Write("photos/light_pos.txt", Cameras);
        Write("photos/image_size.txt", "8.0000\n");
        Write("photos/light_power.txt", "1500.0000,1500.0000,1500.0000\n");
    }
}
