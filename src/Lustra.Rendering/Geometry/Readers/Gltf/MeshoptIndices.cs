using System.Runtime.InteropServices;

namespace Lustra.Geometry.Readers.Gltf;

/// <summary>The index streams of glTF's meshopt extensions.</summary>
internal ref struct MeshoptIndices(ReadOnlySpan<byte> data)
{
    private const int Remembered = 16,
        Spelled = 15;

    private readonly uint[] vertices = new uint[Remembered];
    private readonly (uint, uint)[] edges = new (uint, uint)[Remembered];
    private ReadOnlySpan<byte> data = data;
    private uint vertexCount,
        edgeCount,
        next,
        last;

    public static uint FromZigzag(uint code) => (code & 1) == 0 ? code >> 1 : ~(code >> 1);

    /// <summary>Decodes indices that are stored as deltas from one of two baselines.</summary>
    public static byte[] DecodeSequence(ReadOnlySpan<byte> packed, int count, int stride)
    {
        var reader = new MeshoptIndices(packed[1..]);
        uint[] indices = new uint[count < packed.Length ? count : throw TooShort()],
            baselines = [0, 0];
        foreach (ref uint index in indices.AsSpan())
        {
            uint code = reader.ReadVarint();
            index = baselines[code & 1] += FromZigzag(code >> 1);
        }

        return Narrow(indices, stride);
    }

    /// <summary>
    /// Decodes triangles. The stream has a code byte for each, which mostly names an edge in a FIFO; then extra data;
    /// then a 16-byte table.
    /// </summary>
    public static byte[] DecodeTriangles(ReadOnlySpan<byte> packed, int count, int stride)
    {
        uint[] indices = new uint[count / 3 < packed.Length - Remembered ? count : throw TooShort()];
        var reader = new MeshoptIndices(packed[(1 + (count / 3))..^Remembered]);
        for (int i = 0; i + 2 < count; i += 3)
        {
            int code = packed[1 + (i / 3)];
            (indices[i], indices[i + 1], indices[i + 2]) =
                code < 0xF0 ? reader.OnEdge(code >> 4, code & 15) : reader.Alone(code & 15, packed[^Remembered..]);
        }

        return Narrow(indices, stride);
    }

    private static InvalidDataException TooShort() => new("a meshopt stream is too short");

    private static byte[] Narrow(uint[] indices, int stride) =>
        stride == sizeof(ushort)
            ? MemoryMarshal.AsBytes(Array.ConvertAll(indices, index => (ushort)index).AsSpan()).ToArray()
            : MemoryMarshal.AsBytes(indices.AsSpan()).ToArray();

    private (uint, uint, uint) OnEdge(int age, int third)
    {
        var (a, b) = edges[(edgeCount - 1 - (uint)age) % Remembered];
        uint c = third switch
        {
            0 => next++,
            13 => --last,
            14 => ++last,
            Spelled => ReadIndex(),
            _ => Recent(third),
        };
        Remember(c, isNew: third is 0 or >= 13);
        Remember((c, b));
        Remember((a, c));
        return (a, b, c);
    }

    private (uint, uint, uint) Alone(int kind, scoped ReadOnlySpan<byte> table)
    {
        int both = kind < 14 ? table[kind] : ReadByte();
        next = kind >= 14 && both == 0 ? 0 : next;
        uint a = kind == Spelled ? ReadIndex() : next++,
            b = Corner(both >> 4),
            c = Corner(both & 15);
        Remember(a, isNew: true);
        Remember(b, isNew: both >> 4 is 0 or Spelled);
        Remember(c, isNew: (both & 15) is 0 or Spelled);
        Remember((b, a));
        Remember((c, b));
        Remember((a, c));
        return (a, b, c);
    }

    private uint Corner(int code) => code == 0 ? next++ : code == Spelled ? ReadIndex() : Recent(code - 1);

    private readonly uint Recent(int age) => vertices[(vertexCount - 1 - (uint)age) % Remembered];

    private void Remember(uint vertex, bool isNew)
    {
        if (isNew)
        {
            vertices[vertexCount++ % Remembered] = vertex;
        }
    }

    private void Remember((uint, uint) edge) => edges[edgeCount++ % Remembered] = edge;

    private uint ReadIndex() => last += FromZigzag(ReadVarint());

    private uint ReadVarint()
    {
        uint value = 0;
        for (int shift = 0, part = 0x80; part >= 0x80 && shift < 35; shift += 7)
        {
            value |= (uint)((part = ReadByte()) & 0x7F) << shift;
        }

        return value;
    }

    private byte ReadByte()
    {
        byte first = data[0];
        data = data[1..];
        return first;
    }
}
