using System.Text.RegularExpressions;

namespace Lustra.Measured.Lab;

/// <summary>
/// The text forms of Ansys Speos's <c>.brdf</c> and <c>.anisotropicbsdf</c>. Each block is a polar grid about the
/// normal, with the mirror direction at azimuth 0. It gives only a shape, and a reflectance in percent its size.
/// </summary>
internal sealed partial class SpeosReader
{
    private const double SpectrumStep = 5;

    private readonly InputFile file;
    private readonly Measurement measurement;
    private readonly Queue<TextLine> lines;
    private readonly bool isAnisotropic;
    private bool hasTransmission,
        isIntensity;
    private int blockCount;

    private SpeosReader(InputFile file, ReadHints hints)
    {
        (this.file, lines) = (file, new(TextLine.Of(file)));
        TextLine title = Next();
        isAnisotropic = title.Mentions("anisotropic");
        if (Next().Text != "0")
        {
            throw file.Error(
                Code.Unsupported,
                "this is a binary Speos file, and Lustra reads only the text form. Save it as text in Speos's viewer."
            );
        }

        // The comment may be empty, and the description may hold anything: only its length is known.
        string comment = lines.TryPeek(out TextLine third) && third.Number == title.Number + 2 ? Next().Text : "";
        double length = Next().Numbers(1, "the length of the description")[0];
        while (length > 0 && lines.TryPeek(out TextLine line) && line.Text.Length <= length && !EndsDescription(line))
        {
            length -= Next().Text.Length + 1;
        }

        measurement = new(file, hints) { Origin = comment };
    }

    public static bool Recognizes(InputFile file) =>
        TextLine.AtStartOf(file).Take(1).Any(line => Title().IsMatch(line.Text));

    public static Measurement Read(InputFile file, ReadHints hints) =>
        new SpeosReader(file, hints) is var reader && reader.isAnisotropic ? reader.ReadTurns() : reader.ReadBands();

    [GeneratedRegex(@"^OPTIS - (brdf|anisotropic bsdf) surface file", RegexOptions.IgnoreCase)]
    private static partial Regex Title();

    private static Vector3 Light(double incidence, double turn) => Directions.FromDegrees(incidence, turn + 180);

    private static IEnumerable<(Vector3 View, double Value)> Cells(PolarBlock block, double turn, int side = 1) =>
        block
            .Azimuths.SelectMany(_ => block.Radials, (phi, theta) => Directions.FromDegrees(theta, turn + (side * phi)))
            .Zip(block.Values);

    private bool EndsDescription(TextLine line) =>
        line.Words() is var words
        && words.Length == (isAnisotropic ? 3 : 2)
        && words.All(word => TextNumber.Parse(word) is >= -1 and <= 1);

    private TextLine Next() => lines.TryDequeue(out TextLine line) ? line : throw file.Truncated("a table");

    private int[] Counts(int count, string meaning) =>
        Next() is var line && line.Numbers(count, meaning) is var numbers
        && numbers.All(number => number >= 1 && number <= file.Bytes.Length)
            ? Array.ConvertAll(numbers, number => (int)number)
            : throw line.Error($"cannot be {meaning}");

    private double[] List(string meaning)
    {
        int count = Counts(1, $"the number of {meaning}")[0];
        return Next().Numbers(count, $"the {meaning}");
    }

    private void ReadFlags()
    {
        double[] sides = Next().Numbers(2, "whether there is reflection, and transmission");
        if (sides[0] == 0)
        {
            throw file.Error(
                Code.Unsupported,
                "it holds only transmission, and Lustra reads reflection. Use the sample's BRDF file."
            );
        }

        (hasTransmission, isIntensity) = (sides[1] != 0, Next().Numbers(1, "the kind of values")[0] == 0);
        if (hasTransmission)
        {
            measurement.Hints.Warn(Code.TransmissionDropped, "it also holds transmission, which is left out.");
        }
    }

    private PolarBlock ReadBlock()
    {
        if (++blockCount > PolarBlock.MaxCount)
        {
            throw file.Error(Code.TooLarge, $"it passes the limit of {PolarBlock.MaxCount} blocks. Thin them out.");
        }

        int[] sides = Counts(2, "the numbers of polar angles and of azimuths");
        double[] azimuths = Next().Numbers(sides[1], "the azimuths");
        double[][] rows =
        [
            .. Enumerable.Range(0, sides[0]).Select(_ => Next().Numbers(sides[1] + 1, "a polar angle and its values")),
        ];
        double[] values =
        [
            .. from spoke in Enumerable.Range(1, sides[1])
            from row in rows
            let cos = double.CosPi(row[0] / 180)
            select !isIntensity ? row[spoke] : cos > 1e-3 ? row[spoke] / cos : 0,
        ];
        return new(azimuths, Array.ConvertAll(rows, row => row[0]), Tilt: 0, values);
    }

    // A few zeros are gaps in a measurement. If most values are zero, they are a simulation's true black.
    private void SettleZeros(IEnumerable<PolarBlock> blocks) =>
        measurement.IsFullGrid = measurement.Hints.ZerosAreGaps
            ?? blocks.SelectMany(block => block.Values).Average(value => value == 0 ? 1 : 0) < 0.5;

    // A block is normalised after its gaps are filled, so that filling adds no energy.
    private PolarBlock AsRead(PolarBlock block) => measurement.IsFullGrid ? block.Filled() : block;

    // A block for each incidence and wavelength, each with its own reflectance.
    private Measurement ReadBands()
    {
        ReadFlags();
        int[] counts = Counts(2, "the numbers of incidences and of wavelengths");
        double[] incidences = Next().Numbers(counts[0], "the incidences"),
            wavelengths = Next().Numbers(counts[1], "the wavelengths");
        var spectra = new BandRows(measurement);
        measurement.IsIsotropic = true;
        var blocks = (
            from incidence in incidences
            from wavelength in wavelengths
            select (incidence, wavelength, Next().Numbers(1, "a reflectance in percent")[0], Grid: ReadBlock())
        ).ToList();
        SettleZeros(blocks.Select(block => block.Grid));
        foreach (var (incidence, wavelength, percent, block) in blocks)
        {
            double scale = AsRead(block).ScaleTo(percent / 100);
            foreach (var (view, value) in Cells(block, turn: 0))
            {
                spectra.Add(Light(incidence, turn: 0), view, wavelength, value * scale);
            }
        }

        return spectra.Finish();
    }

    // A block for each turn of the sample and each incidence. One spectrum gives the reflectance of one of them.
    private Measurement ReadTurns()
    {
        (double Turn, double Incidence)[] Lights() =>
            [.. List("turns of the sample").SelectMany(_ => List("incidences"), ValueTuple.Create)];

        Next().Numbers(3, "the direction of anisotropy");
        ReadFlags();
        (double Turn, double Incidence)[] lights = Lights();
        _ = hasTransmission ? Lights() : null;
        var (reference, spectrum) = ReadSpectrum();
        _ = hasTransmission ? ReadSpectrum() : default;
        PolarBlock[] blocks = Array.ConvertAll(lights, _ => ReadBlock());

        int nearest = lights
            .Index()
            .MinBy(light => Math.Abs(light.Item.Incidence - reference[0]) + Math.Abs(light.Item.Turn - reference[1]))
            .Index;
        double[] curve = UseCurve(spectrum);
        var (color, values) = (measurement.ColorOf(curve), measurement.Spectrum(curve));
        double size = blocks[nearest].ScaleTo(0.01);
        measurement.IsIsotropic = lights.All(light => light.Turn == lights[0].Turn);
        SettleZeros(blocks);
        foreach (var (offset, side) in Symmetries(lights.Max(light => light.Turn) - lights.Min(light => light.Turn)))
        {
            foreach (var (block, (own, incidence)) in blocks.Zip(lights))
            {
                double turn = offset + (side * own),
                    scale = AsRead(block).ScaleTo(block.Integrate().Whole);
                foreach (var (view, value) in Cells(block, turn, side))
                {
                    measurement.Add(Light(incidence, turn), view, color, values, (float)(value * scale * size));
                }
            }
        }

        return measurement;
    }

    // A sample that was turned only part of the way repeats itself.
    private (int Offset, int Side)[] Symmetries(double reach)
    {
        if (reach is 0 or > 180)
        {
            return [(0, 1)];
        }

        measurement.Hints.Decide(
            Code.SymmetryAssumed,
            $"the sample was turned through {Wording.Number(reach)} degrees, and the rest follows by symmetry."
        );
        return reach > 90 ? [(0, 1), (180, 1)] : [(0, 1), (180, 1), (0, -1), (180, -1)];
    }

    private (double[] Reference, double[][] Rows) ReadSpectrum()
    {
        TextLine head = Next();
        double[] reference = head.Numbers(2, "the incidence and turn at which the spectrum was taken");
        _ = lines.TryPeek(out TextLine title) && title.Number == head.Number + 1 ? Next() : default;
        int count = Counts(1, "the number of wavelengths")[0];
        return (reference, [.. Enumerable.Range(0, count).Select(_ => Next().Numbers(2, "nm and percent"))]);
    }

    // The spectrum is a curve, not a few bands: two points far apart stand for the line between them.
    private double[] UseCurve(double[][] spectrum)
    {
        double[][] curve =
        [
            .. from pair in spectrum.Zip(spectrum.Skip(1)).Take(Bands.MaxCount)
            let steps = (int)Math.Clamp((pair.Second[0] - pair.First[0]) / SpectrumStep, 1, 200)
            from step in Enumerable.Range(0, steps)
            select pair.First.Zip(pair.Second, (a, b) => double.Lerp(a, b, (double)step / steps)).ToArray(),
            spectrum[^1],
        ];
        measurement.UseWavelengths(curve.Select(point => point[0]));
        measurement.Channels = "one spectrum";
        return [.. curve.Select(point => point[1])];
    }
}
