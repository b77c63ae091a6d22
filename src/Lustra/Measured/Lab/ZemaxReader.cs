using System.Globalization;
using Lustra.Files;

namespace Lustra.Measured.Lab;

/// <summary>
/// Zemax's tabular BSDF: for each turn of the sample and each incidence, a polar grid about the mirror direction.
/// </summary>
internal sealed class ZemaxReader
{
    public const string TisMismatch = "tis-mismatch";

    // The files' own integration rules vary, their grids are coarse, and some print three decimals.
    private const double TisTolerance = 0.1,
        TisRounding = 0.0005;

    private readonly InputFile file;
    private readonly ReadHints hints;
    private readonly Queue<TextLine> lines;
    private readonly Dictionary<string, string> settings = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, double[]> axes = new(StringComparer.OrdinalIgnoreCase);
    private readonly double[] rotations,
        incidences,
        azimuths,
        radials;
    private readonly List<(double Rotation, double Incidence, double Stated, double Found, double Plain)> totals = [];

    private ZemaxReader(InputFile file, ReadHints hints)
    {
        (this.file, this.hints, lines) = (file, hints, new(TextLine.Of(file).Where(line => !line.IsComment)));
        ReadHeader();
        (rotations, incidences, azimuths, radials) = (
            Axis("SampleRotation"),
            Axis("AngleOfIncidence"),
            Axis("ScatterAzimuth"),
            Axis("ScatterRadial")
        );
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
            throw file.Error($"it passes the limit of {PolarBlock.MaxCount} lights. Thin them out.");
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
                "it holds transmission (BTDF), and Lustra reads only reflection. Use the sample's BRDF file."
            );
        }

        bool isColor = Is("SpectralContent", "XYZ");
        double[][][] channels = [.. Enumerable.Range(0, isColor ? 3 : 1).Select(ReadChannel)];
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

        ReportTotals();
        return measurement;
    }

    private (double Rotation, double Incidence) AnglesOf(int block) =>
        (rotations[block / incidences.Length], incidences[block % incidences.Length]);

    private double[][] ReadChannel(int channel)
    {
        while (channel > 0 && !Next("the tristimulus blocks").Begins("DataBegin")) { }

        return [.. Enumerable.Range(0, rotations.Length * incidences.Length).Select(ReadBlock)];
    }

    private double[] ReadBlock(int block)
    {
        var (rotation, incidence) = AnglesOf(block);
        TextLine head = Next($"block {block + 1}");
        double stated =
            head.Begins("TIS") && head.Words() is [_, var word]
                ? head.NumberFrom(word)
                : throw head.Error("should give the block's TIS");
        double[] values = Numbers(azimuths.Length * radials.Length, $"block {block + 1}");

        var grid = new PolarBlock(azimuths, radials, incidence, values);
        if (hints.ScaleToTis)
        {
            double scale = grid.ScaleTo(stated);
            return Array.ConvertAll(values, value => value * scale);
        }

        // Some programs count nothing past the last ring, and some go on to the horizon.
        var (listed, whole) = grid.Integrate();
        totals.Add((rotation, incidence, stated, Math.Clamp(stated, Math.Min(listed, whole), whole), grid.PlainSum()));
        return values;
    }

    private void ReportTotals()
    {
        var wrong = totals
            .Where(total => Math.Abs(total.Found - total.Stated) > (TisTolerance * total.Stated) + TisRounding)
            .Where(total => total.Stated > 0)
            .OrderByDescending(total => Math.Max(total.Found / total.Stated, total.Stated / total.Found))
            .ToList();
        if (wrong is [var worst, ..])
        {
            string cause =
                totals.Sum(total => Math.Abs(total.Plain - total.Stated))
                < TisTolerance * totals.Sum(total => total.Stated)
                    ? $"the lines seem to leave out the cosine and half of the azimuths, so {OptionNames.ScaleToTis} "
                        + "would mislead."
                    : $"if they hold only the shape, add {OptionNames.ScaleToTis}.";
            string message = string.Create(
                CultureInfo.InvariantCulture,
                $"{wrong.Count} of {totals.Count} TIS lines differ from the integral of their values by over "
                    + $"{TisTolerance * 100:F0}%. The worst, at rotation {worst.Rotation} and incidence "
                    + $"{worst.Incidence}, is {worst.Stated / worst.Found:G3} times the integral: {worst.Stated:G3} "
                    + $"against {worst.Found:G3}. The values are used as they stand; {cause}"
            );
            hints.Warn(TisMismatch, message);
        }
    }
}
