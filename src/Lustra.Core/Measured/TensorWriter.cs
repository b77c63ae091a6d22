using System.Runtime.InteropServices;
using System.Text;

namespace Lustra.Measured;

/// <summary>Writes what <see cref="TensorFile"/> reads.</summary>
internal sealed class TensorWriter
{
    // Mitsuba maps the file into memory and reads its floats in place.
    private const int Alignment = 8;

    private readonly List<(string Name, byte Type, int[] Shape, byte[] Data)> fields = [];

    public void Add(string name, float[] values, params int[] shape) =>
        fields.Add((name, TensorFile.Float32, shape, MemoryMarshal.AsBytes(values.AsSpan()).ToArray()));

    public void Add(string name, byte[] bytes) => fields.Add((name, TensorFile.UInt8, [bytes.Length], bytes));

    public void Write(Stream stream)
    {
        using var header = new MemoryStream();
        using var writer = new BinaryWriter(header);
        writer.Write([.. TensorFile.Signature, 1, 0]);
        writer.Write(fields.Count);

        // Each entry has its name's length, a rank, a type and an offset.
        long offset = header.Length + fields.Sum(field => 13 + field.Name.Length + (8 * field.Shape.Length));
        foreach (var (name, type, shape, data) in fields)
        {
            offset += Padding(offset);
            writer.Write((ushort)name.Length);
            writer.Write(Encoding.ASCII.GetBytes(name));
            writer.Write((ushort)shape.Length);
            writer.Write(type);
            writer.Write(offset);
            Array.ForEach(shape, size => writer.Write((long)size));
            offset += data.Length;
        }

        header.WriteTo(stream);
        long previous = header.Length;
        foreach (var field in fields)
        {
            stream.Write(new byte[Padding(previous)]);
            stream.Write(field.Data);
            previous = field.Data.Length;
        }
    }

    private static long Padding(long length) => -length & (Alignment - 1);
}
