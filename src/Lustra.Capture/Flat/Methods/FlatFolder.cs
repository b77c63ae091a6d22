using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Solver;

namespace Lustra.Capture.Flat.Methods;

/// <summary>The input files of a flat capture, and the warnings collected while reading them.</summary>
internal sealed class FlatFolder
{
    public const int UsualSize = 1024,
        MaxPhotographs = 300;

    /// <summary>In diagonals of the picture. The main camera of most phones is like 27 mm on 35 mm film.</summary>
    public const float UsualFocalLength = 27 / FilmDiagonal;

    private const float FilmDiagonal = 43.27f;

    // The most pixels over all photographs. At six bytes each, they stay under 2 GB.
    private const long MaxSamples = 300_000_000;

    private readonly string[] files;
    private readonly List<LustraWarning> warnings = [];
    private readonly PhotoNotes notes;

    /// <summary>The path is a folder, or one photograph.</summary>
    public FlatFolder(string path, FlatOptions options)
    {
        (Path, Options, Faults, notes) = (path, options, new(path), new(options.IsLinear));
        files = File.Exists(path) ? [path] : PhotoFolder.FilesIn(path);
    }

    public string Path { get; }

    public FlatOptions Options { get; }

    public PhotoFaults Faults { get; }

    public IEnumerable<LustraWarning> Warnings => [.. warnings, .. Faults.Notes, .. notes.Warnings];

    public string Encoding => notes.Encoding;

    public FlatMethod Method =>
        Options.Method
        ?? (
            (Options.Lights ?? Chrome) is not null ? FlatMethod.Lamp
            : Find(ScreenGeometry.FileName) is not null ? FlatMethod.Screen
            : (Find(PositionsMethod.FileName) ?? Find(MaterialGanFolder.CamerasFile)) is not null
                ? FlatMethod.Positions
            : Lights is not null ? FlatMethod.Lamp
            : Candidates.Count(path => !TwoShotMethod.IsGreyCard(path)) <= 2 ? FlatMethod.TwoShot
            : FlatMethod.Markers
        );

    public string? Lights => Options.Lights ?? (Directory.Exists(Path) ? LightList.Find(Path) : null);

    /// <summary>The folder of a mirror ball. One that is only given a place lies in these photographs.</summary>
    public string? Chrome =>
        Options.Lights is not null ? null : Options.Chrome ?? (Options.ChromeBall is null ? null : Path);

    /// <summary>The files that could be photographs.</summary>
    public string[] Candidates => new PhotoChoice(files, null).Photographs;

    /// <summary>Whether a name from the user is that of a file, with or without its extension.</summary>
    public static bool Names(string name, string file) =>
        file.Equals(name, StringComparison.OrdinalIgnoreCase)
        || FileNames.Stem(file).Equals(name, StringComparison.OrdinalIgnoreCase);

    public bool IsLeftOut(string path) => Options.LeftOut.Any(name => Names(name, System.IO.Path.GetFileName(path)));

    public string? Find(string name) => Directory.Exists(Path) ? PhotoFolder.Find(Path, name) : null;

    /// <summary>Reads a file that is needed. Without a path, the error is "there is no" and the rest.</summary>
    public InputFile Read(string? path, Phrase rest) =>
        Disk.Whole.ReadNamed(path ?? throw Error(Code.NotFound, $"there is no {rest}"));

    public void Warn(Code code, Phrase message) => warnings.Add(new(code, message));

    public void Warn(IEnumerable<LustraWarning> others) => warnings.AddRange(others);

    public void Note(Code code, Phrase message) => warnings.Add(LustraWarning.Decision(code, message));

    public LustraException Error(Phrase problem) => Error(Code.BadPhotographs, problem);

    public LustraException Error(Code code, Phrase problem) => new(code, Path, problem);

    /// <summary>The listed photographs, or else all in the folder. Skipped files are reported.</summary>
    public string[] Photographs(string[]? listed = null)
    {
        var choice = new PhotoChoice(files, listed);
        if (choice.Photographs.Length is 0 or > MaxPhotographs)
        {
            throw Error(
                $"there are {choice.Photographs.Length} photographs, and a flat capture takes from 1 to "
                    + $"{MaxPhotographs}. {choice.Skipped ?? "Name a folder with the photographs of one sample."}"
            );
        }

        warnings.AddRange(choice.Warnings);
        if (choice.Mask is { } mask && listed?.Contains(mask) != true && Chrome is null)
        {
            Note(Code.FilesSkipped, $"A flat capture uses no mask: {System.IO.Path.GetFileName(mask)}.");
        }

        return choice.Photographs;
    }

    /// <summary>The photographs that a list names and that are there, with their rows in it.</summary>
    public (string[] Paths, int[] Rows) Listed(string list, string[] names)
    {
        LustraException Bad(Code code, Phrase problem) => new(code, list, problem);

        if (names.Length > MaxPhotographs)
        {
            throw Bad(Code.TooLarge, $"it has {names.Length} rows, and the limit is {MaxPhotographs}. Shorten it.");
        }

        string?[] paths = Array.ConvertAll(names, name => PhotoFolder.TryLocate(Path, name));
        int[] rows = [.. Enumerable.Range(0, names.Length).Where(row => paths[row] is not null)];
        string lost = Wording.List(names.Where((_, row) => paths[row] is null).Select(name => Wording.Excerpt(name)));
        if (rows.Length == 0)
        {
            throw Bad(
                Code.NotFound,
                $"it names no photograph that is in the folder: {lost}. Fix its names, or add them."
            );
        }

        if (paths.OfType<string>().CountBy(path => path).FirstOrDefault(same => same.Value > 1).Key is { } twice)
        {
            throw Bad(Code.BadContent, $"it names {System.IO.Path.GetFileName(twice)} twice. Remove one of the rows.");
        }

        if (rows.Length < names.Length)
        {
            Note(Code.PhotographsMissing, $"{list}: these are not in the folder, so their rows are skipped: {lost}.");
        }

        return (Photographs([.. paths.OfType<string>()]), rows);
    }

    /// <summary>
    /// The size to read a source at, which is never above its own. It is the same for all maps up to the usual size, as
    /// even a change in rounding would give other classes. Throws if it is too narrow, or over the limits.
    /// </summary>
    public (int Width, int Height) SizeFor(float sourceWidth, float sourceHeight, int photographs)
    {
        int HeightFor(int columns) => (int)MathF.Round(MathF.Min(columns * sourceHeight / sourceWidth, 1e9f));

        bool isUsualTooLarge = (long)UsualSize * HeightFor(UsualSize) * photographs > MaxSamples;
        int most = Math.Max(Options.Size ?? UsualSize, isUsualTooLarge ? StackSolver.WorkingWidth : UsualSize),
            width = Math.Clamp((int)MathF.Round(sourceWidth), FlatOptions.MinSize, most),
            height = HeightFor(width),
            widest = Math.Max(width, Options.Size ?? 0);
        return sourceHeight > 8 * sourceWidth
            || sourceWidth > 8 * sourceHeight
            || Math.Min(sourceWidth, sourceHeight) < 8
                ? throw Error(
                    $"a picture of {sourceWidth:F0} x {sourceHeight:F0} pixels is too small or too narrow. "
                        + $"Its short side must be 8 pixels or more, and an eighth of the long one."
                )
            : (long)widest * HeightFor(widest) > FlatOptions.MaxSize * FlatOptions.MaxSize
            || (long)width * height * photographs > MaxSamples
                ? throw Error(
                    Code.TooLarge,
                    $"{photographs} photographs at {widest} x {HeightFor(widest)} are over the limits of "
                        + $"{FlatOptions.MaxSize} squared "
                        + $"pixels each and {MaxSamples / 1_000_000} million in all. Give a smaller "
                        + $"{FlatOption.Size}."
                )
            : (width, height);
    }

    public T Use<T>(string path, Func<Photograph, T> use) => notes.Use(path, use);

    /// <summary>Opens photographs on several threads.</summary>
    public T[] UseAll<T>(string[] paths, ProgressScope progress, bool isOneSize, Func<int, Photograph, T> use)
    {
        // Resampling holds about three images of floats at the size of the maps.
        long bytes = 48L * (Options.Size ?? 0) * (Options.Size ?? 0);
        return notes.UseAll(paths, bytes, Options.Threads, progress, (i, photo) =>
        {
            if (isOneSize)
            {
                notes.RequireOneSize(paths[i], photo);
            }

            return use(i, photo);
        });
    }

    /// <summary>Reads photographs of equal size, each resized whole or else rectified by the same function.</summary>
    public (Shot Shot, CameraSettings Settings)[] ReadAll(
        string[] paths,
        ProgressScope progress,
        Func<Photograph, Resampled>? cut = null
    ) =>
        UseAll(paths, progress, isOneSize: true, (i, photo) =>
            (new Shot(paths[i], cut is null ? Whole(photo, paths.Length) : cut(photo)), photo.Settings)
        );

    /// <summary>Each photograph's exposure relative to the first, from EXIF.</summary>
    public static Rgb[] LevelsOf((Shot Shot, CameraSettings Settings)[] photos) =>
        Array.ConvertAll(photos, photo => new Rgb(photo.Settings.Over(photos[0].Settings)));

    /// <summary>The lens that the user or the file states, in diagonals of the picture.</summary>
    public float? FocalLengthOf(CameraSettings settings) =>
        (Options.FocalLength ?? settings.FocalLength) / FilmDiagonal;

    /// <summary>The whole photograph, no wider than this.</summary>
    public static Image Overview(Photograph photo, int width) => Shrunk(photo, width).Picture;

    /// <summary>The same with its clipping, from which a <see cref="Shot"/> knows its lower bounds.</summary>
    public static Resampled Shrunk(Photograph photo, int width)
    {
        width = Math.Min(width, photo.Width);
        int height = Math.Max((int)Math.Round((double)photo.Height * width / photo.Width), 1);
        return Resampling.Shrink(photo, (0, 0, photo.Width, photo.Height), width, height);
    }

    /// <summary>The whole of one of so many photographs, at the size of the maps.</summary>
    public Resampled Whole(Photograph photo, int photographs)
    {
        var (width, height) = SizeFor(photo.Width, photo.Height, photographs);
        return Shrunk(photo, width).Map(picture => Resampling.Resize(picture, width, height));
    }
}
