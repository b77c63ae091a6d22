using System.Text;

namespace Lustra.Measured;

/// <summary>The container of RGL's <c>.bsdf</c> files: named row-major arrays.</summary>
internal sealed class TensorFile
{
    public const byte UInt8 = 1,
        Float16 = 9,
        Float32 = 10,
        Float64 = 11;

    private const int MaxFields = 256,
        MaxRank = 8;

    private readonly Dictionary<string, Tensor> fields = [];

    public TensorFile(InputFile file)
    {
        File = file;
        var reader = new ByteReader(file, Signature.Length);
        var (major, minor) = (reader.Read<byte>(), reader.Read<byte>());
        if ((major, minor) != (1, 0))
        {
            throw file.Error(
                Code.LaterVersion,
                $"tensor file version {major}.{minor} is not known. Lustra reads version 1.0."
            );
        }

        uint count = reader.Read<uint>();
        if (count > MaxFields)
        {
            throw file.Damaged($"the header claims {count} fields, over the limit of {MaxFields}");
        }

        for (int i = 0; i < count; i++)
        {
            string name = Encoding.UTF8.GetString(reader.Take(reader.Read<ushort>()));
            fields[name] = ReadField(reader, Wording.Excerpt(name));
        }
    }

    public static ReadOnlySpan<byte> Signature => "tensor_file\0"u8;

    public InputFile File { get; }

    private static ReadOnlySpan<byte> TypeSizes => [0, 1, 1, 2, 2, 4, 4, 8, 8, 2, 4, 8];

    public bool Has(string name) => fields.ContainsKey(name);

    public ReadOnlySpan<byte> Bytes(string name)
    {
        Tensor field = Find(name);
        return File.Bytes.AsSpan(field.Offset, field.Length);
    }

    /// <summary>
    /// Reads a finite floating-point array whose shape matches the pattern, in which 0 stands for any size.
    /// </summary>
    public (float[] Values, int[] Shape) Floats(string name, params int[] pattern)
    {
        Tensor field = Find(name);
        if (
            field.Shape.Length != pattern.Length
            || field.Shape.Zip(pattern).Any(size => size.First == 0 || (size.Second != 0 && size.First != size.Second))
        )
        {
            string wanted = string.Join(", ", pattern.Select(size => size == 0 ? "n" : $"{size}"));
            throw File.Damaged(
                $"field '{name}' has the shape [{string.Join(", ", field.Shape)}] where [{wanted}] is needed"
            );
        }

        var reader = new ByteReader(File, field.Offset);
        float[] values = field.Type switch
        {
            Float16 => Array.ConvertAll(reader.Read<Half>(field.Length / 2).ToArray(), value => (float)value),
            Float32 => reader.Read<float>(field.Length / 4).ToArray(),
            Float64 => Array.ConvertAll(reader.Read<double>(field.Length / 8).ToArray(), value => (float)value),
            _ => throw File.Damaged($"field '{name}' holds integers where floating-point numbers are needed"),
        };
        int bad = Array.FindIndex(values, value => !float.IsFinite(value));
        return bad < 0
            ? (values, field.Shape)
            : throw File.Damaged($"value {bad} of field '{name}' is NaN or infinite");
    }

    /// <summary>A stack of grids, each large enough to interpolate, after axes of the given sizes.</summary>
    public (float[] Values, int Width, int Height) Slices(string name, params int[] leading)
    {
        var (values, shape) = Floats(name, [.. leading, 0, 0]);
        return shape[^1] >= 2 && shape[^2] >= 2
            ? (values, shape[^1], shape[^2])
            : throw File.Damaged($"field '{name}' is {shape[^2]} x {shape[^1]}, too small to interpolate");
    }

    private Tensor Find(string name) =>
        fields.TryGetValue(name, out Tensor? field)
            ? field
            : throw File.Error(
                Code.UnknownFormat,
                $"the field '{name}' is missing, so this tensor file is not an RGL material. "
                    + $"Download the .bsdf file again."
            );

    private Tensor ReadField(ByteReader reader, string name)
    {
        var (rank, type, offset) = (reader.Read<ushort>(), reader.Read<byte>(), reader.Read<ulong>());
        if (rank > MaxRank || type == 0 || type >= TypeSizes.Length)
        {
            throw File.Damaged($"field '{name}' has the impossible rank {rank} or type {type}");
        }

        ulong[] shape = reader.Read<ulong>(rank).ToArray();
        double length = shape.Aggregate((double)TypeSizes[type], (product, size) => product * size);
        if (length > InputFile.MaxBytes || shape.Any(size => size > InputFile.MaxBytes))
        {
            throw File.Damaged($"field '{name}' has the impossible dimensions [{string.Join(", ", shape)}]");
        }

        return offset + length <= File.Bytes.Length
            ? new(type, (int)offset, (int)length, Array.ConvertAll(shape, size => (int)size))
            : throw File.Truncated($"field '{name}'");
    }

    private sealed record Tensor(byte Type, int Offset, int Length, int[] Shape);
}
