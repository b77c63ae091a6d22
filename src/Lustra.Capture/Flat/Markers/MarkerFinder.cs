using Lustra.Capture.Flat.Pictures;
using MathNet.Numerics;

namespace Lustra.Capture.Flat.Markers;

/// <summary>A marker in a photograph.</summary>
/// <param name="Index">Its place in the <see cref="MarkerLayout"/>.</param>
/// <param name="Corners">In pixels, clockwise from its top left.</param>
internal sealed record Marker(int Index, Vector2[] Corners);

/// <summary>Finds dark quadrilaterals, refines their edges to subpixel accuracy, and reads their codes.</summary>
internal static class MarkerFinder
{
    private const int LeastSide = 14;

    /// <summary>Finds the markers. The picture must be linear, so that blur does not displace edges.</summary>
    public static Marker[] Find(Raster picture)
    {
        Raster smooth = picture.Blurred(0.7f),
            around = picture.Blurred(Math.Max(picture.Width, picture.Height) / 50f);
        IEnumerable<Marker> found =
            from share in (float[])[0.5f, 0.8f]
            from blob in Blobs(smooth.Zip(around, (value, mean) => value < share * mean ? 1 : 0))
            let rough = Quadrilateral(blob)
            where rough is not null && Read(smooth, rough) is not null
            let marker = Sharpen(smooth, rough) is { } once && Sharpen(smooth, once) is { } twice
                ? Read(smooth, twice)
                : null
            where marker is not null
            select marker;
        return [.. found.DistinctBy(marker => marker.Index)];
    }

    private static float Cross(Vector2 a, Vector2 b) => (a.X * b.Y) - (a.Y * b.X);

    // Flood-fills the connected components of a marker's size. Reuses the yielded list, and clears the raster.
    private static IEnumerable<List<Vector2>> Blobs(Raster dark)
    {
        List<Vector2> blob = [];
        void Take(int x, int y)
        {
            if ((uint)x < dark.Width && (uint)y < dark.Height && dark[x, y] > 0)
            {
                dark[x, y] = 0;
                blob.Add(new(x + 0.5f, y + 0.5f));
            }
        }

        for (int i = 0; i < dark.Values.Length; i++)
        {
            blob.Clear();
            Take(i % dark.Width, i / dark.Width);
            for (int next = 0; next < blob.Count; next++)
            {
                var (x, y) = ((int)blob[next].X, (int)blob[next].Y);
                Take(x - 1, y);
                Take(x + 1, y);
                Take(x, y - 1);
                Take(x, y + 1);
            }

            if (blob.Count > LeastSide * LeastSide / 2 && blob.Count < dark.Values.Length / 16)
            {
                yield return blob;
            }
        }
    }

    // Estimates a blob's corners: the ends of its longest diagonal, and the farthest point on either side of that.
    private static Vector2[]? Quadrilateral(List<Vector2> blob)
    {
        Vector2 centre = blob.Aggregate(Vector2.Add) / blob.Count,
            first = blob.MaxBy(point => Vector2.DistanceSquared(point, centre)),
            third = blob.MaxBy(point => Vector2.DistanceSquared(point, first));
        float Aside(Vector2 point) => Cross(third - first, point - first);

        Vector2[] corners = [first, blob.MinBy(Aside), third, blob.MaxBy(Aside)];
        float[] sides = [.. corners.Select((corner, i) => Vector2.Distance(corner, corners[(i + 1) % 4]))];
        float area = (Aside(corners[3]) - Aside(corners[1])) / 2;
        return
            sides.Min() > MathF.Max(LeastSide, sides.Max() / 3) && blob.Count > 0.4f * area && blob.Count < 1.2f * area
            ? corners
            : null;
    }

    private static Vector2[]? Sharpen(Raster picture, Vector2[] corners)
    {
        var edges = corners
            .Select((corner, i) => Edge(picture, corner, corners[(i + 1) % 4]))
            .OfType<(Vector2, Vector2)>()
            .ToArray();
        if (edges.Length < 4)
        {
            return null;
        }

        static Vector2 Meet((Vector2 Point, Vector2 Way) a, (Vector2 Point, Vector2 Way) b) =>
            a.Point + (a.Way * (Cross(b.Point - a.Point, b.Way) / Cross(a.Way, b.Way)));

        Vector2[] sharp = [.. edges.Select((edge, i) => Meet(edge, edges[(i + 3) % 4]))];
        float reach = Vector2.Distance(corners[0], corners[2]) / 6;
        return sharp.Zip(corners, Vector2.Distance).All(moved => moved < reach) ? sharp : null;
    }

    // Fits a line to an edge. At each station, the mean brightness across the edge locates the equivalent sharp step.
    private static (Vector2 Point, Vector2 Way)? Edge(Raster picture, Vector2 from, Vector2 to)
    {
        const int Stations = 16,
            Steps = 24;
        Vector2 way = to - from,
            outward = new Vector2(way.Y, -way.X) * (0.55f / MarkerLayout.Cells);
        double[] along = Generate.LinearSpaced(Stations, 0.15, 0.85),
            offsets = new double[Stations];
        for (int i = 0; i < Stations; i++)
        {
            Vector2 at = from + (way * (float)along[i]);
            float dark = picture.Sample(at - outward),
                light = picture.Sample(at + outward),
                mean = Enumerable
                    .Range(0, Steps)
                    .Average(step => picture.Sample(at + (outward * ((((2 * step) + 1f) / Steps) - 1))));
            if (!(light > 1.15f * dark))
            {
                return null;
            }

            offsets[i] = 1 - (2 * (mean - dark) / (light - dark));
        }

        var (start, slope) = Fit.Line(along, offsets);
        return (from + (outward * (float)start), way + (outward * (float)slope));
    }

    private static Marker? Read(Raster picture, Vector2[] corners)
    {
        const int Cells = MarkerLayout.Cells;
        for (int turn = 0; turn < 4; turn++)
        {
            Vector2[] turned = [.. corners[turn..], .. corners[..turn]];
            var map = Homography.Between([.. MarkerLayout.UnitSquare.Zip(turned)]);
            Vector2 CentreOf(int cell) => map.Apply(new Vector2((cell % Cells) + 0.5f, (cell / Cells) + 0.5f) / Cells);
            float[] cells = [.. Enumerable.Range(0, Cells * Cells).Select(i => picture.Sample(CentreOf(i)))];
            float middle = (cells.Min() + cells.Max()) / 2;
            for (int marker = 0; marker < MarkerLayout.Count; marker++)
            {
                bool IsWrong(float cell, int i) => cell > middle != MarkerLayout.IsWhite(marker, i % Cells, i / Cells);
                if (cells.Where(IsWrong).Count() <= 1)
                {
                    return new(marker, turned);
                }
            }
        }

        return null;
    }
}
