namespace Lustra.Geometry;

/// <summary>Makes normals where a file has none: smooth across gentle edges, and split at creases.</summary>
internal static class SmoothNormals
{
    // Comparing every pair of faces at a vertex is quadratic, so beyond this many an evenly spaced subset is used.
    private const int MaxCompared = 64;

    private const float UsualCrease = 50;

    /// <summary>
    /// The given normals, with angle-weighted ones in place of any that are missing or unusable. Without a crease
    /// angle, in degrees, <see cref="FlatFaces"/> are kept flat as well.
    /// </summary>
    public static Corners<Vector3> Complete(Corners<Vector3> positions, Corners<Vector3>? given, float? crease = null)
    {
        bool IsUsable(int index) => given.Values[index].LengthSquared() > 0.5f && float.IsFinite(given.Values[index].X);

        if (given is not null && Array.TrueForAll(given.Indices, IsUsable))
        {
            return given;
        }

        Corners<Vector3> computed = Compute(positions, crease);
        return given is null
            ? computed
            : new(
                [.. given.Values, .. computed.Values],
                [
                    .. given.Indices.Select((index, corner) =>
                        IsUsable(index) ? index : given.Values.Length + computed.Indices[corner]
                    ),
                ]
            );
    }

    private static Corners<Vector3> Compute(Corners<Vector3> positions, float? crease)
    {
        var faces = new Vector3[positions.Indices.Length / 3];
        float[] angles = new float[positions.Indices.Length],
            areas = new float[faces.Length];
        for (int face = 0; face < faces.Length; face++)
        {
            Vector3 a = positions[3 * face],
                b = positions[(3 * face) + 1],
                c = positions[(3 * face) + 2],
                cross = Vector3.Cross(b - a, c - a);
            float area = areas[face] = cross.Length();
            faces[face] = area > 0 ? cross / area : default;
            angles[3 * face] = MathF.Atan2(area, Vector3.Dot(b - a, c - a));
            angles[(3 * face) + 1] = MathF.Atan2(area, Vector3.Dot(c - b, a - b));
            angles[(3 * face) + 2] = Pi - angles[3 * face] - angles[(3 * face) + 1];
        }

        var (starts, corners) = GroupCornersByPlace(positions);
        FlatFaces? flats = crease is null ? new(faces, areas, starts, corners) : null;
        float cosCrease = crease == 180 ? -2 : MathF.Cos((crease ?? UsualCrease) * Directions.Degree);
        Span<int> joined = stackalloc int[MaxCompared];
        var normals = new List<Vector3>(starts.Length);
        int[] indices = new int[corners.Length];
        for (int place = 0; place + 1 < starts.Length; place++)
        {
            ReadOnlySpan<int> around = corners.AsSpan(starts[place]..starts[place + 1]);
            Vector3 previous = new(float.NaN);
            foreach (int corner in around)
            {
                Vector3 own = faces[corner / 3],
                    sum = default;
                int count = 0;
                for (int i = 0; i < around.Length; i += 1 + (around.Length / MaxCompared))
                {
                    if (
                        Vector3.Dot(own, faces[around[i] / 3]) > cosCrease
                        && flats?.AreApart(corner / 3, around[i] / 3) != true
                    )
                    {
                        joined[count++] = around[i];
                    }
                }

                float least = flats?.LeastArea(joined[..count]) ?? 0;
                foreach (int other in joined[..count])
                {
                    sum += flats?.AreaOf(other / 3) < least ? default : faces[other / 3] * angles[other];
                }

                Vector3 normal =
                    sum.LengthSquared() > Tiny ? Vector3.Normalize(sum)
                    : own == default ? Vector3.UnitZ
                    : own;
                if (normal != previous)
                {
                    normals.Add(previous = normal);
                }

                indices[corner] = normals.Count - 1;
            }
        }

        return new([.. normals], indices);
    }

    // By position and not by index, since STL shares no vertices and other formats repeat them along seams.
    private static (int[] Starts, int[] Corners) GroupCornersByPlace(Corners<Vector3> positions)
    {
        var places = new Dictionary<Vector3, int>();
        int[] placeOf = Array.ConvertAll(positions.Values, point =>
            places.TryAdd(point, places.Count) ? places.Count - 1 : places[point]
        );
        int[] starts = new int[places.Count + 1],
            corners = new int[positions.Indices.Length];
        foreach (int index in positions.Indices)
        {
            starts[placeOf[index]]++;
        }

        for (int place = 1; place < starts.Length; place++)
        {
            starts[place] += starts[place - 1];
        }

        for (int corner = corners.Length - 1; corner >= 0; corner--)
        {
            corners[--starts[placeOf[positions.Indices[corner]]]] = corner;
        }

        return (starts, corners);
    }
}
