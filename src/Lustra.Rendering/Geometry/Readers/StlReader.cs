namespace Lustra.Geometry.Readers;

/// <summary>STL, binary or text. Its facet normals are ignored, as they are flat and often wrong.</summary>
internal static class StlReader
{
    private const int HeaderBytes = 80,
        FacetBytes = 50;

    /// <summary>A binary file may begin with "solid" too, so only its length tells.</summary>
    public static bool IsWholeBinary(InputFile file) =>
        file.Bytes.Length >= HeaderBytes + 4 && file.Bytes.Length == HeaderBytes + 4 + (FacetBytes * Count(file));

    public static void ReadBinary(InputFile file, MeshBuilder mesh)
    {
        var reader = new ByteReader(file, HeaderBytes);
        reader.Read<uint>();
        long count = Count(file);
        reader.Place = $"its {count} facets";
        if (reader.Remaining < count * FacetBytes)
        {
            throw file.Truncated(reader.Place);
        }

        long room = reader.Remaining / FacetBytes;
        if (room > count && reader.Remaining % FacetBytes == 0 && AreFacets(file, count, room))
        {
            mesh.Note(Code.CountCorrected, $"it counts {count} facets and holds {room}, so all are read.");
            count = room;
        }
        else if (room > count)
        {
            long extra = reader.Remaining - (count * FacetBytes);
            mesh.Warnings.Add(
                new(Code.DataDropped, $"{extra} bytes that are no facets follow its {count}, and are left out.")
            );
        }

        mesh.CheckRoomFor(count);
        for (int first = 0; first < 3 * count; first += 3)
        {
            foreach (Vector3 position in reader.Read<Vector3>(4)[1..])
            {
                mesh.AddPosition(position);
            }

            reader.Read<ushort>();
            mesh.AddPolygon(new Corner(first), new Corner(first + 1), new Corner(first + 2));
        }
    }

    public static void ReadText(InputFile file, MeshBuilder mesh)
    {
        var words = new Words(file, TextDecoding.AsUtf8(file.Bytes));
        var corners = new List<Corner>();
        bool isOpen = false;
        for (ReadOnlySpan<byte> word; !(word = words.NextOnAnyLine()).IsEmpty;)
        {
            // Some write "end loop" and "end facet", or a bare "end" for the solid.
            bool isEnd = word.Length >= 3 && Words.Matches(word[..3], "end"u8);
            word = !isEnd ? word : word.Length > 3 ? word[3..] : words.Next();
            if (Words.Matches(word, "vertex"u8))
            {
                corners.Add(new(mesh.PositionCount));
                mesh.AddPosition(words.NextNumber(), words.NextNumber(), words.NextNumber());
            }
            else if (isEnd && (Words.Matches(word, "loop"u8) || Words.Matches(word, "facet"u8)))
            {
                mesh.AddPolygon([.. corners]);
                corners.Clear();
            }
            else if (isEnd || Words.Matches(word, "solid"u8))
            {
                // The rest of the line is a name, which may be any word.
                isOpen = !isEnd;
                words.NextLine();
            }
        }

        if (isOpen)
        {
            throw file.Truncated("a solid");
        }
    }

    // Whether these records look like facets, with a unit or zero normal and finite corners, and not like padding or
    // text.
    private static bool AreFacets(InputFile file, long first, long end)
    {
        bool hasArea = false;
        for (long i = first; i < end; i++)
        {
            ReadOnlySpan<Vector3> facet = new ByteReader(file, HeaderBytes + 4 + (i * FacetBytes)).Read<Vector3>(4);
            if (
                facet[0].Length() is not (0 or (> 0.99f and < 1.01f))
                || !float.IsFinite((facet[1] + facet[2] + facet[3]).Length())
            )
            {
                return false;
            }

            hasArea |= facet[1] != facet[2];
        }

        return hasArea;
    }

    // A streaming writer may leave the count at 0, and then the file's length gives it.
    private static long Count(InputFile file) =>
        BitConverter.ToUInt32(file.Bytes, HeaderBytes) is > 0 and var count
            ? count
            : (file.Bytes.Length - HeaderBytes - 4) / FacetBytes;
}
