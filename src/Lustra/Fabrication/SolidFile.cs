using System.Runtime.InteropServices;
using System.Text;

namespace Lustra.Fabrication;

/// <summary>Writes a solid for a mill or a printer.</summary>
internal static class SolidFile
{
    private const string Title = "Lustra microgeometry, in millimetres";

    public static void WriteStl(Stream stream, Solid solid)
    {
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write(Encoding.ASCII.GetBytes(Title.PadRight(80)));
        writer.Write(solid.TriangleCount);
        for (int i = 0; i < solid.TriangleCount; i++)
        {
            writer.Write(
                MemoryMarshal.AsBytes<Vector3>([
                    solid.Normal(i),
                    solid.Corner(i, 0),
                    solid.Corner(i, 1),
                    solid.Corner(i, 2),
                ])
            );
            writer.Write((ushort)0);
        }
    }

    public static void WriteObj(Stream stream, Solid solid)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        void Line(FormattableString text) => writer.WriteLine(FormattableString.Invariant(text));
        Line($"# {Title}");
        solid.Positions.ForEach(point => Line($"v {point.X} {point.Y} {point.Z}"));
        for (int i = 0; i < solid.TriangleCount; i++)
        {
            Vector3 normal = solid.Normal(i);
            var (a, b, c) = (solid.Indices[3 * i], solid.Indices[(3 * i) + 1], solid.Indices[(3 * i) + 2]);
            Line($"vn {normal.X:0.#####} {normal.Y:0.#####} {normal.Z:0.#####}");
            Line($"f {a + 1}//{i + 1} {b + 1}//{i + 1} {c + 1}//{i + 1}");
        }
    }
}
