using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Methods;

/// <summary>Reads one photograph for each of the <see cref="ScreenPatterns"/>, and the stated geometry.</summary>
internal static class ScreenMethod
{
    public static Shoot Read(FlatFolder folder, ProgressScope progress)
    {
        const string Name = ScreenGeometry.FileName;
        InputFile file = folder.Read(folder.Find(Name), $"{Name}. {FlatOption.Patterns} writes an example.");
        var geometry = ScreenGeometry.Read(file);
        string[] paths = folder.Photographs();
        if (paths.Length != ScreenPatterns.Count)
        {
            throw folder.Error(
                $"there are {paths.Length} photographs for {ScreenPatterns.Count} patterns. Take one of each, the "
                    + $"black one too, with names that sort in the order of shooting."
            );
        }

        var corners = geometry.Corners;
        float width = folder.Options.Width
            ?? (corners.Length > 0 ? corners[1].From.X - corners[0].From.X : default(float?))
            ?? throw folder.Error(
                Code.Ambiguous,
                $"the sample's width is not known. Give {FlatOption.Width} in the unit of {Name}, "
                    + $"or add the sample's corners to that."
            );
        var photos = folder.ReadAll(
            paths,
            progress,
            corners.Length > 0 ? photo => Rectify(folder, photo, corners, width) : null
        );
        Rgb[] levels = FlatFolder.LevelsOf(photos);
        CheckOrder(paths, [.. photos.Zip(levels, (photo, level) => photo.Shot.Level(share: 0.5f) / level.G)]);
        Vector3[] screen = Array.ConvertAll(geometry.Screen, corner => corner / width);
        var rig = new ScreenRig(
            geometry.Camera / width,
            (screen[1] + screen[2]) / 2,
            screen[1] - screen[0],
            screen[2] - screen[0],
            ScreenPattern.All,
            levels[1..],
            Rig.FreeScale
        );

        // Normalise the levels by the diffuse response of a white sample to the window pattern without a wave.
        var responses = new Response[rig.Count];
        rig.Respond(default, new(Vector3.UnitZ), Wide.One, responses);
        return new(
            [.. photos.Zip(levels, (photo, level) => photo.Shot.Without(photos[0].Shot.Times(_ => level))).Skip(1)],
            rig with
            {
                Levels = Array.ConvertAll(rig.Levels, level => level / (responses[0].Diffuse[0] + 1e-6f)),
            },
            width
        );
    }

    private static Resampled Rectify(
        FlatFolder folder,
        Photograph photo,
        (Vector2 From, Vector2 To)[] corners,
        float width
    )
    {
        bool IsOutside(Vector2 at) => at.X < 0 || at.Y < 0 || at.X > photo.Width || at.Y > photo.Height;
        if (corners.Any(corner => IsOutside(corner.To)) || !(width > 0))
        {
            throw folder.Error(
                $"a corner of the sample in {ScreenGeometry.FileName} is outside the {photo.Width} x {photo.Height} "
                    + $"photographs, or its left is not left of its right. Fix its row."
            );
        }

        var map = Homography.Between(corners);
        float span = Vector2.Distance(map.Apply(new(-width / 2, 0)), map.Apply(new(width / 2, 0))),
            aspect = (corners[0].From.Y - corners[3].From.Y) / (corners[1].From.X - corners[0].From.X);
        var (columns, rows) = folder.SizeFor(span, span * aspect, ScreenPatterns.Count);
        return Resampling.Rectify(photo, columns, rows, at =>
            map.Apply(new Vector2(at.X - (columns / 2f), (rows / 2f) - at.Y) * (width / columns))
        );
    }

    // The first photograph must be the darkest and the second the brightest, or the order or the exposure is wrong.
    private static void CheckOrder(string[] paths, float[] levels)
    {
        string? problem =
            levels[0] > levels.Min() || levels[0] >= levels[1]
                ? $"{paths[0]}: it should show the black pattern, but is not the darkest."
            : levels[1] < 0.95f * levels.Max()
                ? $"{paths[1]}: it should show the plain window, but is not the brightest."
            : null;
        if (problem is not null)
        {
            throw new LustraException(
                Code.BadPhotographs,
                $"{problem} Lock the exposure, and give the photographs names that sort in the order of shooting."
            );
        }
    }
}
