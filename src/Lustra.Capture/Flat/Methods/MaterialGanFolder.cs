using Lustra.Capture.Flat.Lamps;

namespace Lustra.Capture.Flat.Methods;

/// <summary>
/// Reads the layout of MaterialGAN (Guo et al. 2020): 00.png and so on, with a line of x,y,z for each. Its axes are
/// those of positions.csv. Its light_power.txt is the same guess for every real sample, and is not used.
/// </summary>
internal static class MaterialGanFolder
{
    public const string CamerasFile = "camera_pos.txt";

    private const string LightsFile = "light_pos.txt",
        WidthFile = "image_size.txt";

    // How far a flash may be from the lens, as a share of its distance from the sample.
    private const float MostOffset = 0.1f;

    /// <summary>The name and the camera of each row.</summary>
    public static (string[] Names, Vector3[] Places) ReadCameras(FlatFolder folder, InputFile file)
    {
        Vector3[] cameras = PlacesIn(file);
        if (folder.Find(LightsFile) is { } path && Disk.Whole.ReadNamed(path) is var other)
        {
            Vector3[] lights = PlacesIn(other);
            var offsets = lights.Zip(cameras, (light, camera) => Vector3.Distance(light, camera) / camera.Length());
            if (lights.Length != cameras.Length || offsets.Any(offset => offset > MostOffset))
            {
                throw other.Unsupported(
                    $"a light that is not at the camera of {CamerasFile}",
                    "Use photographs that were lit by the camera's own flash."
                );
            }
        }

        // The folder may also hold rendered.png, a strip of all the photographs.
        string[] all = [.. folder.Candidates.Select(picture => Path.GetFileName(picture))],
            numbered = Array.FindAll(all, name => FileNames.Stem(name).All(char.IsAsciiDigit)),
            names = numbered.Length > 0 ? numbered : all;
        string NameOf(int row) => Array.Find(numbered, name => RowOrders.NumberOf(name) == row) ?? $"{row:00}.png";

        return names.Length == cameras.Length ? (names, cameras)
            : numbered.Length > 0 && numbered.All(name => RowOrders.NumberOf(name) < cameras.Length)
                ? ([.. cameras.Select((_, row) => NameOf(row))], cameras)
            : throw file.Error(
                $"it has {cameras.Length} cameras for {names.Length} photographs. "
                    + $"Give one for each, and name the photographs 00.png, 01.png and so on."
            );
    }

    /// <summary>The picture's width, in the unit of the cameras; null if the folder does not state it.</summary>
    public static float? ReadWidth(FlatFolder folder) =>
        folder.Find(WidthFile) is not { } path ? null
        : Disk.Whole.ReadNamed(path) is var file
        && LinesOf(file).ToArray() is [var line]
        && line.NumberFrom(line.Text) is > 1e-9 and < 1e9 and var width
            ? (float)width
        : throw file.Error($"it needs one positive number, the picture's width. Fix it, or give {FlatOption.Width}.");

    private static IEnumerable<TextLine> LinesOf(InputFile file) =>
        TextLine.Of(file).Where(line => !line.IsComment).Take(FlatFolder.MaxPhotographs + 1);

    private static Vector3[] PlacesIn(InputFile file) =>
        [
            .. LinesOf(file)
                .Select(line => new Vector3(Array.ConvertAll(line.Numbers(3, "x, y and z"), number => (float)number))),
        ];
}
