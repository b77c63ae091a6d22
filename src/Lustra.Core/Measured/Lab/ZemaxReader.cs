namespace Lustra.Measured.Lab;

/// <summary>
/// Zemax's tabular BSDF: for each turn of the sample and each incidence, a polar grid about the mirror direction.
/// </summary>
internal sealed class ZemaxReader
{
    private readonly InputFile file;
    private readonly ReadHints hints;
    private readonly Queue<TextLine> lines;
    private readonly Dictionary<string, string> settings = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, double[]> axes = new(StringComparer.OrdinalIgnoreCase);
    private readonly double[] rotations,
        incidences,
        azimuths,
        radials;

    private ZemaxReader(InputFile file, ReadHints hints)
    {
        (this.file, this.hints, lines) = (file, hints, new(TextLine.Of(file).Where(line => !line.IsComment)));
        ReadHeader();
        (rotations, incidences) = (Axis("SampleRotation"), Axis("AngleOfIncidence"));
        (azimuths, radials) = (Axis("ScatterAzimuth"), Axis("ScatterRadial"));
        if (
            (double)rotations.Length * incidences.Length * azimuths.Length * radials.Length
            > Math.Min(file.Bytes.Length / 2, Measurement.MaxReadings)
        )
        {
            throw file.Damaged(
                $"its header claims more values than the file holds, or than the limit of {Measurement.MaxReadings}"
            );
        }

        if (rotations.Length * incidences.Length > PolarBlock.MaxCount)
        {
            throw file.Error(Code.TooLarge, $"it passes the limit of {PolarBlock.MaxCount} lights. Thin them out.");
        }
    }

    public static bool Recognizes(InputFile file) =>
        TextLine.AtStartOf(file).Any(line => line.Begins("SpectralContent"));

    public static Measurement Read(InputFile file, ReadHints hints) => new ZemaxReader(file, hints).Read();

    // Azimuth 0 points from the mirror direction toward the normal.
    private static Vector3 View(double rotation, double incidence, double azimuth, double radial)
    {
        Vector3 mirror = Directions.FromDegrees(incidence, rotation),
            up = Directions.FromDegrees(incidence - 90, rotation),
            local = Directions.FromDegrees(radial, azimuth);
        return (local.X * up) + (local.Y * Vector3.Cross(mirror, up)) + (local.Z * mirror);
    }

    private bool Is(string key, string value) =>
        value.Equals(settings.GetValueOrDefault(key), StringComparison.OrdinalIgnoreCase);

    private double[] Axis(string name) =>
        axes.GetValueOrDefault(name) is { Length: > 0 } nodes
            ? nodes
            : throw file.Error($"the header has no {name}. Add it, with its angles.");

    private TextLine Next(string place) => lines.TryDequeue(out TextLine line) ? line : throw file.Truncated(place);

    private void ReadHeader()
    {
        for (TextLine line; !(line = Next("the header")).Begins("DataBegin");)
        {
            if (line.Words() is [var key, var value, ..])
            {
                settings[key] = value;
                axes[key] = TextNumber.Parse(value) is { } count ? Numbers(count, key) : [];
            }
        }
    }

    private double[] Numbers(double count, string place)
    {
        List<double> numbers = [];
        while (numbers.Count < count)
        {
            TextLine line = Next(place);
            numbers.AddRange(line.Numbers());
            if (numbers.Count > count)
            {
                throw line.Error($"has more numbers than the {count} of {place}");
            }
        }

        return [.. numbers];
    }

    private Measurement Read()
    {
        if (Is("ScatterType", "BTDF"))
        {
            throw file.Error(
                Code.Unsupported,
                "it holds transmission (BTDF), and Lustra reads only reflection. Use the sample's BRDF file."
            );
        }

        bool isColor = Is("SpectralContent", "XYZ");
        (PolarBlock Grid, double Tis)[] blocks = [.. Enumerable.Range(0, isColor ? 3 : 1).SelectMany(ReadChannel)];
        bool isShape = TisReview.HoldsOnlyShape(file, blocks, hints);
        double[][][] channels =
        [
            .. (
                from block in blocks
                let scale = isShape ? block.Grid.ScaleTo(block.Tis) : 1
                select Array.ConvertAll(block.Grid.Values, value => value * scale)
            ).Chunk(rotations.Length * incidences.Length),
        ];
        var measurement = new Measurement(file, hints)
        {
            IsFullGrid = true,
            IsIsotropic = rotations.Length == 1,
            Origin = TextLine
                .AtStartOf(file)
                .Select(line => line.Text.TrimStart('#', ' '))
                .FirstOrDefault(text => text.StartsWith("Sample:", StringComparison.Ordinal))
                ?[7..].Trim()
                ?? "",
        };
        if (isColor)
        {
            measurement.UseXyz();
        }

        for (int block = 0; block < channels[0].Length; block++)
        {
            var (rotation, incidence) = AnglesOf(block);
            for (int i = 0; i < channels[0][block].Length; i++)
            {
                measurement.Add(
                    Directions.FromDegrees(incidence, rotation + 180),
                    View(rotation, incidence, azimuths[i / radials.Length], radials[i % radials.Length]),
                    measurement.ColorOf(Array.ConvertAll(channels, channel => channel[block][i]))
                );
            }
        }

        return measurement;
    }

    private (double Rotation, double Incidence) AnglesOf(int block) =>
        (rotations[block / incidences.Length], incidences[block % incidences.Length]);

    private (PolarBlock, double)[] ReadChannel(int channel)
    {
        while (channel > 0 && !Next("the tristimulus blocks").Begins("DataBegin")) { }

        return [.. Enumerable.Range(0, rotations.Length * incidences.Length).Select(ReadBlock)];
    }

    private (PolarBlock, double) ReadBlock(int block)
    {
        TextLine head = Next($"block {block + 1}");
        double stated =
            head.Begins("TIS") && head.Words() is [_, var word]
                ? head.NumberFrom(word)
                : throw head.Error("should give the block's TIS");
        double[] values = Numbers(azimuths.Length * radials.Length, $"block {block + 1}");
        return (new(azimuths, radials, AnglesOf(block).Incidence, values), stated);
    }
}
