using Lustra.Capture.Flat.Markers;
using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Methods;

/// <summary>Reads hand-held flash photographs of a sample on the sheet, finds each pose, and rectifies them.</summary>
internal static class MarkersMethod
{
    // About what office paper reflects.
    private const float PaperReflectance = 0.8f;

    // The largest RMS reprojection error, in image diagonals: six pixels of a phone's photograph.
    private const float MostError = 1.2e-3f;

    public static Shoot Read(FlatFolder folder, ProgressScope progress)
    {
        float width = folder.Options.Width * (folder.Options.Unit * 1000 ?? 1) ?? MarkerLayout.UsualWidth;
        if (width is < 5 or > MarkerLayout.Window)
        {
            throw folder.Error(
                Code.BadOption,
                $"on the sheet of markers, {FlatOption.Width} is in millimetres, from 5 to {MarkerLayout.Window}."
            );
        }

        var (photos, poses) = WithPoses(folder, WithMarkers(folder, progress.Part(0, 0.55)));
        float thickness = Thickness(photos, poses, width);
        Vector3 OnSample(Vector2 share) => new((share - new Vector2(0.5f)) * new Vector2(width, -width), thickness);
        Vector2 PixelOf(int i, Vector2 share) => photos[i].Sheet.PixelOf(poses[i], OnSample(share));
        float SpanIn(int i) => Vector2.Distance(PixelOf(i, new(0, 0.5f)), PixelOf(i, new(1, 0.5f)));

        float span = Enumerable.Range(0, photos.Length).Select(SpanIn).Median();
        int size = folder.SizeFor(span, span, photos.Length).Width;
        Shot[] shots = folder.UseAll(
            Array.ConvertAll(photos, photo => photo.Path),
            progress.Part(0.6, 1),
            isOneSize: false,
            (i, file) => new Shot(photos[i].Path, Resampling.Rectify(file, size, size, at => PixelOf(i, at / size)))
        );
        Vector3[] cameras = Array.ConvertAll(poses, pose => (pose.Position - (Vector3.UnitZ * thickness)) / width);

        // The paper gives the flash's intensity, corrected by the inverse square law for the sample's thickness.
        Rgb? Intensity(MarkedPhoto photo, CameraPose pose) =>
            photo.Sheet.PaperLevel(pose) / (PaperReflectance * MathF.Pow(1 - (thickness / pose.Position.Z), 2));

        const string Paper = "the sheet's paper, as a white of 80%";
        Rgb[] levels = [.. photos.Zip(poses, Intensity).OfType<Rgb>()];
        return levels.Length == photos.Length
            ? new(shots, new FlashRig(cameras, levels, Unknown.Known, Unknown.Known), width, Paper)
            : new(shots, new FlashRig(cameras, Shoot.ExposuresOf(shots), Rig.FreeScale, Unknown.Known), width);
    }

    // One bad photograph skews the shared lens and so every pose. Drop only the worst, and calibrate again.
    private static (MarkedPhoto[] Photos, CameraPose[] Poses) WithPoses(FlatFolder folder, MarkedPhoto[] photos)
    {
        for (int all = photos.Length; ;)
        {
            float? stated = folder.FocalLengthOf(photos[0].Settings);
            CameraPose[] poses = CameraPose.Calibrate(
                [.. photos.Select(photo => photo.Sheet.Corners)],
                stated ?? FlatFolder.UsualFocalLength,
                leeway: stated is null ? 0.5f : 0.05f
            );
            var (worst, error) = photos
                .Zip(poses, (photo, pose) => (photo, Error: pose.Position.Z > 0 ? pose.Error(photo.Sheet.Corners) : 1))
                .MaxBy(one => float.IsNaN(one.Error) ? float.MaxValue : one.Error);
            if (error < MostError)
            {
                return (photos, poses);
            }

            folder.Faults.Add(
                worst.Path,
                Code.Misaligned,
                "has markers that fit no flat sheet seen through the lens of the others",
                "Tape the sheet down, print it without stretching, and do not zoom."
            );
            photos = [.. photos.Except([worst])];
            folder.Faults.RequireEnough(photos.Length, all, least: 2);
        }
    }

    private static MarkedPhoto[] WithMarkers(FlatFolder folder, ProgressScope progress)
    {
        const string Fix = "Keep the markers on all sides of the sample in view, and sharp.";
        string[] paths = folder.Photographs();
        MarkedPhoto[] OpenAll(string[] some, ProgressScope part) =>
            folder.UseAll(some, part, isOneSize: false, (i, file) => Marked(some[i], file));

        // The first few tell a folder that was shot some other way.
        int few = Math.Min(paths.Length, 4);
        MarkedPhoto[] photos = OpenAll(paths[..few], progress.Part(0, (double)few / paths.Length));
        if (photos.All(photo => photo.Sheet.Corners.Length < 8))
        {
            throw folder.Error(
                $"no markers were found in {Wording.List(photos.Select(photo => Path.GetFileName(photo.Path)))}. "
                    + $"Lay the sample on the sheet that {FlatOption.Markers} writes; or add positions.csv for "
                    + $"rectified photographs, or an .lp file for a moving lamp; or leave only two shots."
            );
        }

        photos = [.. photos, .. OpenAll(paths[few..], progress.Part((double)few / paths.Length, 1))];
        foreach (MarkedPhoto photo in photos.Where(photo => !photo.Sheet.IsFound))
        {
            folder.Faults.Add(
                photo.Path,
                Code.MarkersNotFound,
                $"shows {photo.Sheet.Corners.Length / 4} of {MarkerLayout.Count} markers, which hold no pose",
                Fix
            );
        }

        MarkedPhoto[] found = [.. photos.Where(photo => photo.Sheet.IsFound)];
        IEnumerable<string> lost = photos.Except(found).Select(photo => Path.GetFileName(photo.Path));
        return found.Length >= 2
            ? [.. PhotoChecks.WithFlash(folder, found.Select(one => (one.Path, one.Settings))).Select(i => found[i])]
            : throw folder.Error(
                $"{found.Length} of its photographs show enough markers, and two or more must. "
                    + $"They are missing in {Wording.List(lost.DefaultIfEmpty("none"))}. {Fix}"
            );
    }

    private static MarkedPhoto Marked(string path, Photograph file)
    {
        Vector2 size = new(file.Width, file.Height);
        int width = Math.Max((int)(SheetPhoto.SearchSide * size.X / MathF.Max(size.X, size.Y)), 1);
        return new(path, new(FlatFolder.Overview(file, width), size, file.White), file.Settings);
    }

    // Estimates the sample's thickness from parallax: its top shifts against the markers with each view's slant.
    private static float Thickness(MarkedPhoto[] photos, CameraPose[] poses, float width)
    {
        const int Side = 256;
        float thickness = 0,
            pixel = width / Side;
        Vector2[] slants = Array.ConvertAll(poses, pose =>
            pose.Position.AsVector2() / pose.Position.Z * new Vector2(1, -1)
        );
        int middle = Array.IndexOf(slants, slants.MinBy(slant => slant.Length()));
        Vector3 OnTop(int i) => new(((i % Side) - (Side / 2)) * pixel, ((Side / 2) - (i / Side)) * pixel, thickness);

        for (int round = 0; round < 3; round++)
        {
            PhaseCorrelation[] spectra = [.. photos.Zip(poses, (photo, pose) =>
                {
                    Raster lightness = Raster.Of(Side, Side, i => photo.Sheet.LightnessAt(pose, OnTop(i))),
                        detail = PhaseCorrelation.Detail(lightness);
                    return new PhaseCorrelation(Side, at => detail.Sample(at + new Vector2(Side / 2)));
                })];
            float[] votes =
            [
                .. from i in Enumerable.Range(0, photos.Length)
                let baseline = slants[middle] - slants[i]
                let peak = spectra[middle].Find(spectra[i])
                where baseline.Length() > 0.05f && peak.Height > PhaseCorrelation.Sure
                select Vector2.Dot(peak.Shift, baseline) / baseline.LengthSquared() * pixel,
            ];
            thickness += votes.Median();
        }

        return Math.Clamp(thickness, -1, poses.Min(pose => pose.Position.Z) / 4);
    }

    private sealed record MarkedPhoto(string Path, SheetPhoto Sheet, CameraSettings Settings);
}
