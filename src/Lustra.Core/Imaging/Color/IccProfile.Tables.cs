namespace Lustra.Imaging.Color;

// Profiles of look-up tables, as scanners have them: the types lut8, lut16 and lutAToB.
internal sealed partial class IccProfile
{
    private static readonly Vector3 D50 = new(0.9642f, 1, 0.8249f);

    private ColorSpace ReadTables()
    {
        // The colorimetric table is preferred to the perceptual one.
        int tag = Find("A2B1") is > 0 and var exact ? exact : Find("A2B0");
        List<Func<Vector3, Vector3>> stages = Text(tag) switch
        {
            "mft1" => FixedStages(tag, tag + 48, size: 1, 256, 256),
            "mft2" => FixedStages(tag, tag + 52, size: 2, Word(tag + 48), Word(tag + 50)),
            "mAB " => OptionalStages(tag),
            _ => throw new InvalidDataException(),
        };
        if (Word(tag + 8) != 0x0303)
        {
            throw new InvalidDataException();
        }

        // lut16 uses the legacy Lab encoding, whose maximum is 0xFF00.
        float top = Text(tag) == "mft2" ? 65535f / 0xFF00 : 1;
        stages.Add(Text(20) == "Lab " ? levels => FromLab(levels * top) : levels => levels * (65535f / 0x8000));
        return new(null, Primaries.ConnectionToRec709)
        {
            Table = color =>
            {
                foreach (Func<Vector3, Vector3> stage in stages)
                {
                    color = stage(Vector3.Min(Vector3.MaxNumber(color, Vector3.Zero), Vector3.One));
                }

                return color;
            },
        };
    }

    private static Vector3 FromLab(Vector3 levels)
    {
        float a = ((255 * levels.Y) - 128) / 500,
            b = ((255 * levels.Z) - 128) / 200;
        return D50
            * new Vector3(
                FromLightness(levels.X + (1.16f * a)),
                FromLightness(levels.X),
                FromLightness(levels.X - (1.16f * b))
            );
    }

    private static Func<Vector3, Vector3> Each(Func<int, Func<float, float>> curve)
    {
        var (x, y, z) = (curve(0), curve(1), curve(2));
        return color => new(x(color.X), y(color.Y), z(color.Z));
    }

    private List<Func<Vector3, Vector3>> FixedStages(int tag, int start, int size, int inputs, int outputs)
    {
        int side = Word(tag + 10) >> 8,
            grid = start + (3 * inputs * size),
            last = grid + (3 * side * side * side * size);
        return
        [
            Each(i => Table(start + (i * inputs * size), inputs, size)),
            Grid(grid, size, [side, side, side]),
            Each(i => Table(last + (i * outputs * size), outputs, size)),
        ];
    }

    // The offsets come in the reverse of the order of use: B curves, matrix, M curves, grid, A curves.
    private List<Func<Vector3, Vector3>> OptionalStages(int tag) =>
        [
            .. from stage in Enumerable.Range(0, 5).Reverse()
            let start = tag + Integer(tag + 12 + (4 * stage))
            where start != tag
            select stage switch
            {
                3 => Grid(start + 20, Word(start + 16) >> 8, [.. Enumerable.Range(start, 3).Select(i => Word(i) >> 8)]),
                1 => Affine(start),
                _ => Each(i => AnyCurve(Enumerable.Range(0, i).Aggregate(start, (at, _) => at + CurveLength(at)))),
            },
        ];

    private int CurveLength(int tag) =>
        Text(tag) == "curv"
            ? 12 + ((Integer(tag + 8) + 1) / 2 * 4)
            : 12 + (4 * ((int[])[1, 3, 4, 5, 7]).ElementAt(Word(tag + 8)));

    private Func<Vector3, Vector3> Affine(int start)
    {
        Vector3 Row(int i) => new(Fixed(start + (12 * i)), Fixed(start + (12 * i) + 4), Fixed(start + (12 * i) + 8));
        var (x, y, z, offset) = (Row(0), Row(1), Row(2), Row(3));
        return color => new Vector3(Vector3.Dot(x, color), Vector3.Dot(y, color), Vector3.Dot(z, color)) + offset;
    }

    // Trilinear. The first channel varies slowest.
    private Func<Vector3, Vector3> Grid(int start, int size, int[] sides)
    {
        float[] values =
            sides.Min() >= 2
                ? Levels(start, 3 * sides[0] * sides[1] * sides[2], size)
                : throw new InvalidDataException();
        var table = new Volume(
            new(sides[2], sides[1], sides[0]),
            [.. values.Chunk(3).Select(node => new Vector3(node).AsVector4())]
        );
        return color => table.At(new(color.Z), new(color.Y), new(color.X))[0].ToVector3();
    }
}
