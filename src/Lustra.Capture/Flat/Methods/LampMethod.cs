using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Methods;

/// <summary>Reads an RTI set: photographs from a fixed camera, and the direction of the lamp in each.</summary>
internal static class LampMethod
{
    public static Shoot Read(FlatFolder folder, ProgressScope progress)
    {
        InputFile file = folder.Read(
            folder.Lights,
            $".lp file of the lamp's directions. Name one with {FlatOption.Lights}."
        );
        var lights = LightList.Read(file);
        string? order = folder.Find(PhotoFolder.NamesFile);
        string[]? names = lights.Names ?? (order is null ? null : PhotoFolder.ReadNames(order));
        var (paths, rows) = names is null
            ? (folder.Photographs(), [.. Enumerable.Range(0, lights.Directions.Length)])
            : folder.Listed(lights.Names is null ? order! : file.Path, names);
        int listed = names?.Length ?? paths.Length;
        if (listed != lights.Directions.Length || rows.Length < PhotoFolder.MinPhotographs)
        {
            throw file.Error(
                $"it has {lights.Directions.Length} lights for {paths.Length} photographs. "
                    + $"Give one for each, and {PhotoFolder.MinPhotographs} or more."
            );
        }

        // The lowest lamps of a dome may be measured a hair below the horizon.
        if (Array.FindIndex(lights.Directions, light => light.Z < -0.1f) is >= 0 and var below)
        {
            throw file.Error($"light {below + 1} is below the sample. Give z toward the camera.");
        }

        Rgb[]? intensities = lights.Intensities ?? ReadIntensities(folder, listed);
        var photos = folder.ReadAll(paths, progress);
        Rgb[] levels = FlatFolder.LevelsOf(photos);
        return new(
            [.. photos.Select(photo => photo.Shot)],
            new LampRig(
                [.. rows.Select(row => lights.Directions[row])],
                [.. rows.Select((row, i) => levels[i] * (intensities?[row] ?? new(1)))],
                Rig.FreeScale,
                intensities is null ? LampRig.UsualIntensity : Unknown.Known
            )
        );
    }

    private static Rgb[]? ReadIntensities(FlatFolder folder, int lights)
    {
        if (folder.Find(PhotoFolder.IntensitiesFile) is not { } path)
        {
            return null;
        }

        Rgb[] intensities = LightList.ReadIntensities(Disk.Whole.ReadNamed(path));
        return intensities.Length == lights
            ? intensities
            : throw new LustraException(
                Code.BadContent,
                path,
                $"it has {intensities.Length} lines for {lights} lights. Fix it."
            );
    }
}
