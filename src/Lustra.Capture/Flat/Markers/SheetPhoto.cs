using Lustra.Capture.Flat.Pictures;

namespace Lustra.Capture.Flat.Markers;

/// <summary>The markers and the patches of bare paper found in a downsampled hand-held photograph.</summary>
internal sealed class SheetPhoto
{
    /// <summary>The longer side at which markers are sought.</summary>
    public const int SearchSide = 2048;

    private readonly Raster small;
    private readonly (Vector2 Place, Rgb Color)[] paper;

    /// <param name="overview">The whole photograph, at up to <see cref="SearchSide"/>.</param>
    /// <param name="size">The photograph's full size in pixels.</param>
    /// <param name="white">The value from which a channel counts as clipped.</param>
    public SheetPhoto(Image overview, Vector2 size, float white)
    {
        Size = size;
        Raster grey = Raster.Of(overview, pixel => Rgb.From(pixel).Luminance);
        Marker[] markers = Consistent(MarkerFinder.Find(grey));
        Vector2 scale = size / new Vector2(overview.Width, overview.Height);
        Vector2 Centred(Vector2 pixel) => ((pixel * scale) - (size / 2)) * new Vector2(1, -1) / size.Length();
        Corners = [.. Pairs(markers).Select(pair => new Sighting(pair.From, Centred(pair.To)))];
        small = grey.Map(MathF.Sqrt).Shrunk(grey.Width > SearchSide / 2 ? 2 : 1);
        paper = IsFound ? PaperBetween(markers, overview, white) : [];
    }

    public Vector2 Size { get; }

    public Sighting[] Corners { get; }

    /// <summary>Whether enough markers were found to determine a pose, and not all along one side.</summary>
    public bool IsFound =>
        Corners.Length >= 4 * 4
        && Corners.Aggregate(new Vector2(float.MinValue), (most, corner) => Vector2.Max(most, corner.OnSheet))
            - Corners.Aggregate(new Vector2(float.MaxValue), (least, corner) => Vector2.Min(least, corner.OnSheet))
            is { X: > MarkerLayout.Window / 2, Y: > MarkerLayout.Window / 2 };

    /// <summary>The pixel that shows a point.</summary>
    public Vector2 PixelOf(CameraPose pose, Vector3 point) =>
        (pose.Project(point) * new Vector2(1, -1) * Size.Length()) + (Size / 2);

    public float LightnessAt(CameraPose pose, Vector3 point) =>
        small.Sample(PixelOf(pose, point) * (small.Width / Size.X));

    /// <summary>The paper's median colour, corrected for the flash's falloff; null if mostly clipped.</summary>
    public Rgb? PaperLevel(CameraPose pose)
    {
        Rgb[] levels =
        [
            .. from patch in paper
            let cos = Vector3.Normalize(pose.Position - new Vector3(patch.Place, 0)).Z
            select patch.Color / (cos * cos * cos),
        ];
        return levels.Length < 3 ? null : levels.OrderBy(level => level.Luminance).ElementAt(levels.Length / 2);
    }

    private static (Vector2 From, Vector2 To)[] Pairs(IEnumerable<Marker> markers) =>
        [.. markers.SelectMany(marker => marker.Corners.Select((at, i) => (MarkerLayout.Corner(marker.Index, i), at)))];

    // The sample's pattern may pass for a marker, so drop the worst outlier until the rest fit one homography.
    private static Marker[] Consistent(Marker[] markers)
    {
        while (markers.Length >= 4)
        {
            var map = Homography.Between(Pairs(markers));
            float Error(Marker marker) =>
                Pairs([marker]).Max(pair => Vector2.Distance(map.Apply(pair.From), pair.To))
                / Vector2.Distance(marker.Corners[0], marker.Corners[2]);

            Marker worst = markers.MaxBy(Error)!;
            if (Error(worst) < 0.08f)
            {
                break;
            }

            markers = [.. markers.Where(marker => marker != worst)];
        }

        return markers;
    }

    private static (Vector2, Rgb)[] PaperBetween(Marker[] markers, Image overview, float white)
    {
        var map = Homography.Between(Pairs(markers));
        return
        [
            .. from marker in markers
            where markers.Any(next => next.Index == (marker.Index + 1) % MarkerLayout.Count)
            let place = (MarkerLayout.Centre(marker.Index) + MarkerLayout.Centre(marker.Index + 1)) / 2
            let patch = Resampling.Warp(overview, 4, 4, at => map.Apply(place + ((at - new Vector2(2)) * 0.5f)))
            let color = Rgb.From(patch.Shrunk(1, 1).Data[0])
            where color.Max < white && color.Min > 0
            select (place, color),
        ];
    }
}
