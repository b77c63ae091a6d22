namespace Lustra.Capture;

/// <summary>
/// The lights that a file states, one for each photograph, as unit vectors: x to the right, y up, z toward the camera.
/// The photographs' names and the intensities are null unless the file has them.
/// </summary>
internal sealed record LightList(string Path, Vector3[] Directions, string[]? Names = null, Rgb[]? Intensities = null)
{
    /// <summary>What a table may call its column of photographs.</summary>
    public static readonly string[] FileColumn = ["file", "filename", "name", "photo", "image"];

    /// <summary>The number of lights that the file's first line gives, which is often out of date.</summary>
    public double? StatedCount { get; private init; }

    /// <summary>A note if that is not the number of its rows.</summary>
    public IEnumerable<LustraWarning> Notes =>
        StatedCount is { } count && count != Directions.Length
            ?
            [
                LustraWarning.Decision(
                    Code.LightsMatched,
                    $"{Path}: it says {Wording.Number(count)} lights, but {Directions.Length} follow and are read."
                ),
            ]
            : [];

    /// <summary>The file in a folder that holds its lights, if there is one.</summary>
    public static string? Find(string folder) =>
        PhotoFolder.Find(folder, "light_directions.txt")
        ?? Array.Find(PhotoFolder.FilesIn(folder), path => FileNames.Extension(path) == ".lp")
        ?? Array.Find(PhotoFolder.FilesIn(folder), path =>
            FileNames.Extension(path) == ".csv"
            && FileNames.Stem(path).Contains("light", StringComparison.OrdinalIgnoreCase)
        );

    public static LightList Read(InputFile file) =>
        file.Extension is ".csv" or ".tsv" ? ReadCsv(file) : ReadLines(file);

    /// <summary>One number or three on each line.</summary>
    public static Rgb[] ReadIntensities(InputFile file) =>
        [
            .. TextLine
                .Of(file)
                .Where(line => !line.IsComment)
                .Select((line, i) =>
                    line.Numbers() switch
                    {
                        [var grey] => Intensity(file, i, grey, grey, grey),
                        [var r, var g, var b] => Intensity(file, i, r, g, b),
                        _ => throw line.Error("needs one number, or three for red, green and blue"),
                    }
                ),
        ];

    /// <summary>The list with only these rows.</summary>
    public LightList Only(int[] rows) =>
        this with
        {
            Directions = Array.ConvertAll(rows, row => Directions[row]),
            Names = Names is null ? null : Array.ConvertAll(rows, row => Names[row]),
            Intensities = Intensities is null ? null : Array.ConvertAll(rows, row => Intensities[row]),
        };

    /// <summary>The list without any row that repeats the name and the direction of an earlier one.</summary>
    public LightList WithoutRepeats() =>
        Names is null ? this : Only([.. Names.Select((_, i) => i).DistinctBy(i => (Names[i], Directions[i]))]);

    // A line is "x y z", or "name x y z" as in an RTI .lp file. A count may come first.
    private static LightList ReadLines(InputFile file)
    {
        TextLine[] lines = [.. TextLine.Of(file).Where(line => !line.IsComment).Take(PhotoFolder.MaxPhotographs + 2)];
        double? count = null;
        if (lines is [var head, .. var rest] && head.Words() is [var word])
        {
            (count, lines) = (head.NumberFrom(word), rest);
        }

        string[][] tails = Array.ConvertAll(lines, line =>
            WordsOf(line) is [.., var x, var y, var z]
                ? new[] { x, y, z }
                : throw line.Error("needs a direction as three numbers")
        );
        string[] names =
        [
            .. lines.Zip(tails, (line, tail) =>
                tail.Reverse()
                    .Aggregate(line.Text, (text, word) => text[..text.LastIndexOf(word, StringComparison.Ordinal)])
                    .Trim(' ', '\t', ',', ';', '"')
            ),
        ];
        return new(
            file.Path,
            [.. lines.Select((line, i) => Unit(file, i, Array.ConvertAll(tails[i], line.NumberFrom)))],
            names.Length > 0 && names.All(name => name.Length > 0) ? names : null
        )
        {
            StatedCount = count,
        };
    }

    // Split on blanks first, so that numbers with decimal commas survive beside a file name that has a point.
    private static string[] WordsOf(TextLine line) =>
        line.Text.Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries) is [.., _, _, _] words
        && words[^3..].All(word => !word.Contains('.') && !word.EndsWith(',') && TextNumber.Parse(word) is not null)
            ? words
            : line.Words();

    private static LightList ReadCsv(InputFile file)
    {
        string[][] axes =
        [
            ["x", "lx", "light_x"],
            ["y", "ly", "light_y"],
            ["z", "lz", "light_z"],
        ];
        CsvTable? byAngles = CsvTable.TryOpen(file, [["phi"], ["gamma"]], out _);
        CsvTable csv = byAngles ?? CsvTable.Open(file, axes);
        double[][] Rows(params int[] columns) =>
            csv.Numbers(columns) is var lists
                ? [.. lists[0].Select((_, row) => Array.ConvertAll(lists, list => list[row]))]
                : [];

        int name = csv.Find(FileColumn),
            grey = csv.Find("intensity", "i");
        int[] colors = [csv.Find("r", "red"), csv.Find("g", "green"), csv.Find("b", "blue")];
        colors = colors.Contains(-1) ? [grey, grey, grey] : colors;
        return new(
            file.Path,
            byAngles is null
                ? [.. Rows(Array.ConvertAll(axes, csv.Find)).Select((row, i) => Unit(file, i, row))]
                : Array.ConvertAll(Rows(csv.Find("phi"), csv.Find("gamma")), row =>
                    Numerics.Directions.FromDegrees(row[0], row[1])
                ),
            name < 0 ? null : [.. csv.Words(name)],
            colors[0] < 0 ? null : [.. Rows(colors).Select((row, i) => Intensity(file, i, row[0], row[1], row[2]))]
        );
    }

    private static Vector3 Unit(InputFile file, int index, double[] xyz) =>
        new Vector3((float)xyz[0], (float)xyz[1], (float)xyz[2]) is var direction
        && direction.Length() is > 1e-9f and < 1e18f
            ? Vector3.Normalize(direction)
            : throw file.Error($"light {index + 1} has no direction. Give one that points toward the lamp.");

    private static Rgb Intensity(InputFile file, int index, double r, double g, double b) =>
        new Rgb((float)r, (float)g, (float)b) is { Min: > 1e-9f, Max: < 1e9f } intensity
            ? intensity
            : throw file.Error($"the intensity of light {index + 1} is not a positive number. Fix it.");
}
