using System.Runtime.InteropServices;
using System.Text;

namespace Lustra.Geometry.Readers;

/// <summary>PLY, as text or in either byte order: positions, normals, texture coordinates, faces and strips.</summary>
internal ref struct PlyReader
{
    // Each type has two names. Elsewhere a type is its index here.
    private static readonly (string Old, string New, int Bytes)[] Types =
    [
        ("char", "int8", 1),
        ("uchar", "uint8", 1),
        ("short", "int16", 2),
        ("ushort", "uint16", 2),
        ("int", "int32", 4),
        ("uint", "uint32", 4),
        ("float", "float32", 4),
        ("double", "float64", 8),
    ];

    private static readonly string[][] VertexFields =
    [
        ["x"],
        ["y"],
        ["z"],
        ["nx"],
        ["ny"],
        ["nz"],
        ["u", "s", "texture_u", "texture_s"],
        ["v", "t", "texture_v", "texture_t"],
    ];

    private readonly InputFile file;
    private readonly MeshBuilder mesh;
    private readonly ByteReader bytes;
    private readonly List<Element> elements = [];
    private readonly string format = "";
    private Words words;

    private PlyReader(InputFile file, MeshBuilder mesh)
    {
        (this.file, this.mesh) = (file, mesh);
        ReadOnlySpan<byte> text = TextDecoding.AsUtf8(file.Bytes);
        words = new(file, text);
        for (string keyword; (keyword = NextText()) != "end_header"; words.NextLine())
        {
            if (keyword == "format")
            {
                format = NextText();
            }
            else if (keyword == "element")
            {
                string name = NextText();
                double count = words.NextNumber();
                elements.Add(
                    count >= 0 && count <= text.Length
                        ? new(name, (int)count, [])
                        : throw file.Truncated($"its {count} '{Wording.Excerpt(name)}' items")
                );
            }
            else if (keyword == "property" && elements.Count > 0)
            {
                string type = NextText();
                int? countType = type == "list" ? TypeOf(NextText()) : null;
                elements[^1].Properties.Add(new(countType, TypeOf(countType is null ? type : NextText()), NextText()));
            }
            else if (words.AtEnd)
            {
                throw file.Truncated("the header");
            }
        }

        words.NextLine();
        bytes = new(file, words.Position + (file.Bytes.Length - text.Length));

        if (format is not ("ascii" or "binary_little_endian" or "binary_big_endian"))
        {
            throw file.Damaged($"the format '{Wording.Excerpt(format)}' is not one of PLY's");
        }
    }

    private readonly bool IsText => format == "ascii";

    public static void Read(InputFile file, MeshBuilder mesh)
    {
        var reader = new PlyReader(file, mesh);
        foreach (Element element in reader.elements.Where(element => element.Properties.Count > 0))
        {
            reader.ReadElement(element);
        }
    }

    private void ReadElement(Element element)
    {
        bytes.Place = $"the '{Wording.Excerpt(element.Name)}' items";
        int[] fields =
        [
            .. VertexFields.Select(names => element.Properties.FindIndex(property => names.Contains(property.Name))),
        ];
        if (element.Name == "vertex" && fields.AsSpan(..3).Contains(-1))
        {
            throw file.Damaged("its vertices lack x, y or z");
        }

        bool hasNormals = !fields.AsSpan(3..6).Contains(-1),
            hasUvs = !fields.AsSpan(6..).Contains(-1);
        int indexList =
            element.Name is "face" or "tristrips"
                ? element.Properties.FindIndex(property => property.Name is "vertex_indices" or "vertex_index")
                : -1;
        double[] values = new double[element.Properties.Count];
        var corners = new List<Corner>();
        bool isStrip = element.Name == "tristrips";
        (int First, int Count) longLines = default;
        for (int item = 0; item < element.Count; item++)
        {
            while (IsText && words.IsLineOver && !words.AtEnd)
            {
                words.NextLine();
            }

            for (int i = 0; i < values.Length; i++)
            {
                Property property = element.Properties[i];
                values[i] = Next(property.CountType ?? property.Type);
                for (int entry = 0; property.CountType is not null && entry < values[i]; entry++)
                {
                    double value = Next(property.Type);
                    if (i == indexList && isStrip && value is -1 or uint.MaxValue)
                    {
                        AddStrip(corners);
                    }
                    else if (i == indexList)
                    {
                        corners.Add(CornerAt(value, item));
                    }
                }
            }

            if (element.Name == "vertex")
            {
                mesh.AddPosition(values[fields[0]], values[fields[1]], values[fields[2]]);
                if (hasNormals)
                {
                    mesh.Normals.Add(new((float)values[fields[3]], (float)values[fields[4]], (float)values[fields[5]]));
                }

                if (hasUvs)
                {
                    mesh.Uvs.Add(new((float)values[fields[6]], (float)values[fields[7]]));
                }
            }

            if (isStrip)
            {
                AddStrip(corners);
            }

            mesh.AddPolygon(CollectionsMarshal.AsSpan(corners));
            corners.Clear();
            if (IsText)
            {
                longLines = words.IsLineOver
                    ? longLines
                    : (longLines.Count == 0 ? words.Line : longLines.First, longLines.Count + 1);
                words.NextLine();
            }
        }

        if (longLines.Count > 0)
        {
            mesh.Note(
                Code.DataDropped,
                $"{longLines.Count} lines, from line {longLines.First} on, have more values than the header "
                    + $"names. Each item is whole without them, so they are passed over."
            );
        }
    }

    // Adds a triangle strip, flipping every other triangle's winding, and empties the list.
    private readonly void AddStrip(List<Corner> corners)
    {
        for (int i = 0; i + 2 < corners.Count; i++)
        {
            var (a, b, c) = (corners[i + (i % 2)], corners[i + 1 - (i % 2)], corners[i + 2]);
            mesh.AddPolygon(a == b || b == c || c == a ? [] : [a, b, c]);
        }

        corners.Clear();
    }

    private readonly Corner CornerAt(double index, int face) =>
        index >= 0 && index < mesh.PositionCount
            ? Corner.Shared((int)index, mesh.Normals.Count > index, mesh.Uvs.Count > index)
            : throw file.Damaged(
                $"face {face + 1} uses vertex {index}, an index out of the range 0 to {mesh.PositionCount - 1}"
            );

    private double Next(int type)
    {
        if (IsText)
        {
            return words.NextNumberOrNaN();
        }

        Span<byte> value = stackalloc byte[Types[type].Bytes];
        bytes.Take(value.Length).CopyTo(value);
        if (format == "binary_big_endian")
        {
            value.Reverse();
        }

        return type switch
        {
            0 => (sbyte)value[0],
            1 => value[0],
            2 => BitConverter.ToInt16(value),
            3 => BitConverter.ToUInt16(value),
            4 => BitConverter.ToInt32(value),
            5 => BitConverter.ToUInt32(value),
            6 => BitConverter.ToSingle(value),
            _ => BitConverter.ToDouble(value),
        };
    }

    private string NextText() => Encoding.UTF8.GetString(words.Next()).ToLowerInvariant();

    private readonly int TypeOf(string name) =>
        Array.FindIndex(Types, type => type.Old == name || type.New == name) is >= 0 and var index
            ? index
            : throw words.Error($"has the unknown type '{Wording.Excerpt(name)}'");

    private sealed record Element(string Name, int Count, List<Property> Properties);

    private sealed record Property(int? CountType, int Type, string Name);
}
