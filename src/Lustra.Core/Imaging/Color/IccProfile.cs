using System.Buffers.Binary;
using System.Text;

namespace Lustra.Imaging.Color;

/// <summary>ICC profiles of a matrix and three curves, of one grey curve, or of tables (ICC.1, 2 and 4).</summary>
internal sealed partial class IccProfile(byte[] bytes)
{
    private const int TagTable = 128;

    public static ColorTag Read(byte[] bytes)
    {
        try
        {
            return new IccProfile(bytes).Read();
        }
        catch (Exception e) when (e is ArgumentException or InvalidDataException)
        {
            return ColorTag.Damaged("an ICC profile that cannot be read");
        }
    }

    private ColorTag Read()
    {
        string model = Text(36) == "acsp" ? Text(16).Trim() : throw new InvalidDataException();
        if (Find("cicp") is > 0 and var codes && Word(codes + 8) is var pair && (pair & 0xFF) is 16 or 18)
        {
            return ColorTag.OfCodePoints(pair >> 8, pair & 0xFF);
        }

        if (model == "GRAY" && Find("kTRC") is > 0 and var grey)
        {
            Func<float, float> curve = Curve(grey);
            return new(
                new ColorSpace(Text(20) == "Lab " ? level => FromLightness(curve(level)) : curve, Matrix4x4.Identity)
            );
        }

        int[] tags = Array.ConvertAll(["rXYZ", "gXYZ", "bXYZ", "rTRC", "gTRC", "bTRC"], Find);
        if (model != "RGB" || tags.Contains(0))
        {
            return model == "RGB" ? new(ReadTables()) : ColorTag.Unsupported($"an ICC profile for {model}");
        }

        Vector3 Colorant(int tag) => new(Fixed(tag + 8), Fixed(tag + 12), Fixed(tag + 16));
        Dictionary<int, Func<float, float>> curves = tags[3..].Distinct().ToDictionary(tag => tag, Curve);
        return Primaries.ToRec709(Colorant(tags[0]), Colorant(tags[1]), Colorant(tags[2])) is { } matrix
            ? new(new ColorSpace(matrix, Array.ConvertAll(tags[3..], tag => curves[tag])))
            : throw new InvalidDataException();
    }

    // Relative luminance from CIE L* / 100.
    private static float FromLightness(float lightness) =>
        lightness > 0.08f ? MathF.Pow((lightness + 0.16f) / 1.16f, 3) : lightness / 9.033f;

    // The offset of a tag, or 0.
    private int Find(string name)
    {
        for (int i = 0, entry = TagTable + 4; i < Integer(TagTable); i++, entry += 12)
        {
            if (Text(entry) == name)
            {
                return Integer(entry + 4);
            }
        }

        return 0;
    }

    private Func<float, float> Curve(int tag) =>
        AnyCurve(tag) is var curve && curve(0) is >= 0 and var black && curve(1) is < 100 and var white && white > black
            ? curve
            : throw new InvalidDataException();

    private Func<float, float> AnyCurve(int tag) =>
        Text(tag) switch
        {
            "para" => Parametric(tag),
            "curv" when Integer(tag + 8) == 0 => ColorSpace.Gamma(1),
            "curv" when Integer(tag + 8) == 1 => ColorSpace.Gamma(Word(tag + 12) / 256f),
            "curv" when Integer(tag + 8) < bytes.Length => Table(tag + 12, Integer(tag + 8)),
            _ => throw new InvalidDataException(),
        };

    // A curve that interpolates a table. Above 1, which only floats reach, it extrapolates the last segment.
    private Func<float, float> Table(int start, int count, int size = 2)
    {
        float[] values = count >= 2 ? Levels(start, count, size) : throw new InvalidDataException();
        return level => Filter.Linear(values, level, float.Lerp);
    }

    // Every type is a case of (a x + b)^g + e from d on, and c x + f below it.
    private Func<float, float> Parametric(int tag)
    {
        float P(int index) => Fixed(tag + 12 + (4 * index));

        float g = P(0);
        (float a, float b, float c, float d, float e, float f) = Word(tag + 8) switch
        {
            0 => (1f, 0f, 0f, 0f, 0f, 0f),
            1 => (P(1), P(2), 0, 0, 0, 0),
            2 => (P(1), P(2), 0, 0, P(3), 0),
            3 => (P(1), P(2), P(3), P(4), 0, 0),
            4 => (P(1), P(2), P(3), P(4), P(5), P(6)),
            _ => throw new InvalidDataException(),
        };
        return x => x < d ? (c * x) + f : MathF.Pow(MathF.Max((a * x) + b, 0), g) + e;
    }

    private float[] Levels(int start, int count, int size) =>
        size is 1 or 2 && start >= 0 && start + ((long)count * size) <= bytes.Length
            ?
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(i => size == 1 ? bytes[start + i] / 255f : Word(start + (2 * i)) / 65535f),
            ]
            : throw new InvalidDataException();

    private string Text(int offset) => Files.Wording.Excerpt(Encoding.ASCII.GetString(bytes, offset, 4));

    private int Integer(int offset) => BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(offset));

    private int Word(int offset) => BinaryPrimitives.ReadUInt16BigEndian(bytes.AsSpan(offset));

    private float Fixed(int offset) => Integer(offset) / 65536f;
}
