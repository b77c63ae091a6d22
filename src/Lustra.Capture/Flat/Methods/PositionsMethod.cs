using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Methods;

/// <summary>Reads rectified flash photographs, and the places that they were taken from.</summary>
internal static class PositionsMethod
{
    public const string FileName = "positions.csv";

    // A phone's main camera sees a sample from about this many of its widths away.
    private const float UsualDistance = 2;

    public static Shoot Read(FlatFolder folder, ProgressScope progress)
    {
        InputFile file = folder.Read(
            folder.Find(FileName) ?? folder.Find(MaterialGanFolder.CamerasFile),
            $"{FileName}. Add one with the columns file,x,y,z."
        );
        string list = Path.GetFileName(file.Path);
        var (paths, places) = ReadList(folder, file);
        float? stated = folder.Options.Width ?? MaterialGanFolder.ReadWidth(folder);
        if (paths.Length < 2)
        {
            throw folder.Error(
                $"{list} has one photograph, and this method needs two or more. For one flash photograph of a "
                    + $"material that repeats, give {FlatOption.Method.Is(FlatMethod.TwoShot)}."
            );
        }

        var photos = folder.ReadAll(paths, progress);
        int[] lit = PhotoChecks.WithFlash(folder, photos.Select(photo => (photo.Shot.Path, photo.Settings)));
        Shot[] shots = [.. lit.Select(i => photos[i].Shot)];
        float width = stated ?? (places.Average(place => place.Z) / UsualDistance);
        Vector3[] cameras = [.. lit.Select(i => places[i] / width)];
        if (cameras.Any(camera => camera.Z is < 0.1f or > 100))
        {
            throw folder.Error(
                Code.BadOption,
                $"a camera is {cameras.MaxBy(camera => MathF.Abs(MathF.Log(camera.Z))).Z:G3} "
                    + $"widths of the picture above it, which is not from 0.1 to 100. Give {FlatOption.Width} "
                    + $"in the unit of {list}."
            );
        }

        Unknown zoom = stated is null ? FlashRig.FreeWidth : Unknown.Known;
        return new(shots, new FlashRig(cameras, Shoot.ExposuresOf(shots), Rig.FreeScale, zoom), width);
    }

    private static (string[] Names, Vector3[] Places) ReadCsv(InputFile file)
    {
        var csv = CsvTable.Open(file, LightList.FileColumn, ["x"], ["y"], ["z"]);
        List<double>[] xyz = csv.Numbers(csv.Find("x"), csv.Find("y"), csv.Find("z"));
        return (
            [.. csv.Words(csv.Find(LightList.FileColumn))],
            [.. xyz[0].Select((x, row) => new Vector3((float)x, (float)xyz[1][row], (float)xyz[2][row]))]
        );
    }

    private static (string[] Paths, Vector3[] Places) ReadList(FlatFolder folder, InputFile file)
    {
        var (listed, places) = file.Extension == ".csv" ? ReadCsv(file) : MaterialGanFolder.ReadCameras(folder, file);
        var (paths, rows) = folder.Listed(file.Path, listed);
        Vector3 Place(int row) =>
            places[row] is { Z: > 0 } place && place.Length() < Math.Min(50 * place.Z, 1e9)
                ? place
                : throw file.Error(
                    $"the camera of {Wording.Excerpt(listed[row])} is not above the sample. Give z as its height."
                );

        return (paths, Array.ConvertAll(rows, Place));
    }
}
