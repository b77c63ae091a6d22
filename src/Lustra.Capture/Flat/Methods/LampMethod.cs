using Lustra.Capture.Flat.Lamps;
using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Methods;

/// <summary>Reads an RTI set: photographs from a fixed camera, and the direction of the lamp in each.</summary>
internal static class LampMethod
{
    public static Shoot Read(FlatFolder folder, ProgressScope progress)
    {
        double first = folder.Chrome is null ? 0 : 0.5;
        LampList list = folder.Chrome is { } chrome
            ? LampList.FromMirror(folder, chrome, progress.Part(0, first))
            : LampList.FromFile(folder);
        var (paths, lights) = (list.Paths, list.Lights);
        var thumbnails = new Raster[paths.Length];
        var photos = folder.UseAll(paths, progress.Part(first, 1), isOneSize: true, use: (i, photo) =>
        {
            thumbnails[i] = LampEvidence.Thumbnail(photo, list.Ball);
            var shot = new Shot(paths[i], folder.Whole(photo, paths.Length));
            Circle? ball = list.Ball?.Scaled((float)shot.Width / photo.Width);
            return (Shot: ball is null ? shot : Hiding(shot, ball.Value), photo.Settings);
        });
        Rgb[] levels = FlatFolder.LevelsOf(photos);
        thumbnails = [.. thumbnails.Zip(levels, (photo, level) => photo.Map(value => value / level.G))];
        float[] brightness = Array.ConvertAll(thumbnails, photo => photo.Mean());

        // A photograph that is left out has no say in the lights of the others, and nor has a black or a white one.
        bool[] isFitted = Array.ConvertAll(paths, path => !folder.IsLeftOut(path));
        float least = brightness.Where((_, i) => isFitted[i]).Median() / 20;
        bool IsExposed(int i) => brightness[i] > least && !PhotoChecks.IsOverexposed(photos[i].Shot);

        bool[] isWitness = [.. isFitted.Select((fitted, i) => fitted && IsExposed(i))];
        LampMatch match = folder.Options.TrustsLights
            ? new(list.Orders[0].Rows)
            : LampMatch.Of(thumbnails, isWitness, lights.Directions, list.Orders, folder.Options.Threads);
        list.Accept(match, folder);

        Vector3[] directions = [.. match.Rows.Select(row => LampReading.Turned(lights.Directions[row], match.Axes))];
        int[] intensityRows = match.Rows;
        if (lights.Intensities is null && list.Intensities is { } apart)
        {
            // A file of its own may be in the order of either the photographs or the directions.
            double Unevenness(int[] rows) =>
                LampEvidence.Unevenness(
                    [.. directions.Where((_, i) => isWitness[i])],
                    [.. rows.Select((row, i) => brightness[i] / apart[row].Luminance).Where((_, i) => isWitness[i])]
                );

            bool isMoved = !match.Rows.SequenceEqual(list.Orders[0].Rows) && list.Orders[1..].All(one => !one.IsStated);
            intensityRows = isMoved ? ((int[][])[list.Orders[0].Rows, match.Rows]).MinBy(Unevenness)! : match.Rows;
        }

        return new(
            [.. photos.Select(photo => photo.Shot)],
            new LampRig(
                directions,
                [.. intensityRows.Select((row, i) => levels[i] * (list.Intensities?[row] ?? new(1)))],
                Rig.FreeScale,
                list.Intensities is null ? LampRig.UsualIntensity : Unknown.Known
            )
        );
    }

    private static Shot Hiding(Shot shot, Circle ball) =>
        shot.Times(i => new(ball.NormalAt(i % shot.Width, i / shot.Width).Z > 0 ? float.NaN : 1));
}
