using Lustra.Geometry.Readers.Gltf;

namespace Lustra.Geometry.Readers;

/// <summary>Picks a mesh reader by content.</summary>
internal static class MeshFile
{
    public static MeshBuilder Read(InputFile file)
    {
        var builder = new MeshBuilder(problem => file.Error(problem));
        ReadOnlySpan<byte> start = TextDecoding.AsUtf8(file.Bytes, 256).TrimStart(" \t\r\n"u8);
        Action<InputFile, MeshBuilder> read =
            StlReader.IsWholeBinary(file) ? StlReader.ReadBinary
            : start.StartsWith("ply"u8) ? PlyReader.Read
            : GltfFile.Recognizes(file) ? GltfReader.Read
            : Words.Matches(start[..Math.Min(start.Length, 5)], "solid"u8) && !start.Contains((byte)0)
                ? StlReader.ReadText
            : file.Extension == ".stl" ? StlReader.ReadBinary
            : ObjReader.Read;
        read(file, builder);
        return builder;
    }
}
