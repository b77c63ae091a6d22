using System.Buffers.Text;
using System.Runtime.InteropServices;

namespace Lustra.Geometry.Readers;

/// <summary>Wavefront OBJ: vertices, normals, texture coordinates and faces, with their groups and materials.</summary>
internal static class ObjReader
{
    public static void Read(InputFile file, MeshBuilder mesh)
    {
        // Faces get a second pass, as they may come before the vertices that they use.
        ReadOnlySpan<byte> text = TextDecoding.AsUtf8(file.Bytes);
        ReadVertices(new(file, text), mesh);
        if (mesh.PositionCount == 0)
        {
            throw file.Error(
                Code.UnknownFormat,
                "this is not a mesh that Lustra reads. Use OBJ, PLY, STL, glTF or GLB."
            );
        }

        ReadFaces(new(file, text), mesh);
    }

    private static void ReadVertices(Words words, MeshBuilder mesh)
    {
        static float NextFloat(ref Words words) => (float)words.NextNumberOrNaN();

        for (; !words.AtEnd; words.NextLine())
        {
            switch (words.Next())
            {
                case [(byte)'v']:
                    mesh.AddPosition(words.NextNumber(), words.NextNumber(), words.NextNumber());
                    break;
                case [(byte)'v', (byte)'n']:
                    mesh.Normals.Add(new(NextFloat(ref words), NextFloat(ref words), NextFloat(ref words)));
                    break;
                case [(byte)'v', (byte)'t']:
                    mesh.Uvs.Add(new(NextFloat(ref words), words.IsLineOver ? 0 : NextFloat(ref words)));
                    break;
            }
        }
    }

    private static void ReadFaces(Words words, MeshBuilder mesh)
    {
        var corners = new List<Corner>();
        for (int positions = 0, normals = 0, uvs = 0; !words.AtEnd; words.NextLine())
        {
            ReadOnlySpan<byte> keyword = words.Next();
            positions += keyword is [(byte)'v'] ? 1 : 0;
            normals += keyword is [(byte)'v', (byte)'n'] ? 1 : 0;
            uvs += keyword is [(byte)'v', (byte)'t'] ? 1 : 0;
            if (keyword is not [(byte)'f'])
            {
                NoteName(keyword, words, mesh);
                continue;
            }

            corners.Clear();
            for (ReadOnlySpan<byte> word; !(word = words.Next()).IsEmpty;)
            {
                int position = NextIndex(words, ref word, "vertex", positions, mesh.PositionCount);
                int uv = NextIndex(words, ref word, "texture coordinate", uvs, mesh.Uvs.Count);
                int normal = NextIndex(words, ref word, "normal", normals, mesh.Normals.Count);
                corners.Add(
                    position >= 0 ? new(position, normal, uv) : throw words.Error("has a corner without a vertex")
                );
            }

            mesh.AddPolygon(
                corners.Count >= 3 || !words.AtEnd
                    ? CollectionsMarshal.AsSpan(corners)
                    : throw words.Error("ends inside a face, so the file is truncated")
            );
        }
    }

    private static void NoteName(ReadOnlySpan<byte> keyword, in Words words, MeshBuilder mesh)
    {
        MeshGroup Next() => mesh.Groups.LastOrDefault(new MeshGroup(0)) with { FirstTriangle = mesh.TriangleCount };

        // Exporters name a group so when they mean none.
        if (keyword is [(byte)'o' or (byte)'g'] && words.Rest() is not ("" or "default" or "(null)") and var name)
        {
            mesh.Groups.Add(Next() with { Name = name });
        }
        else if (keyword.SequenceEqual("usemtl"u8))
        {
            mesh.Groups.Add(Next() with { Material = words.Rest() is not ("" or "(null)") and var used ? used : null });
        }
        else if (keyword.SequenceEqual("mtllib"u8))
        {
            mesh.Libraries.Add(words.Rest());
        }
    }

    // Takes one index off "v/vt/vn". Negative ones count back from the last item so far.
    private static int NextIndex(
        scoped in Words words,
        scoped ref ReadOnlySpan<byte> word,
        string kind,
        int soFar,
        int total
    )
    {
        int slash = word.IndexOf((byte)'/');
        ReadOnlySpan<byte> digits = slash < 0 ? word : word[..slash];
        word = slash < 0 ? default : word[(slash + 1)..];

        // Exporters that strip normals or texture coordinates often leave the indices to them behind.
        if (digits.IsEmpty || total == 0)
        {
            return -1;
        }

        if (!Utf8Parser.TryParse(digits, out long number, out int used) || used < digits.Length)
        {
            throw words.Error($"has {Words.Quote(digits)} where an index belongs");
        }

        long index = number < 0 ? soFar + number : number - 1;
        return index >= 0 && index < total
            ? (int)index
            : throw words.Error($"uses {kind} {number}, an index out of the range 1 to {total}");
    }
}
