namespace Lustra.Capture;

/// <summary>What is kept of one photograph.</summary>
/// <param name="Name">The file's name.</param>
/// <param name="Ball">The crop around the ball, divided by the exposure.</param>
/// <param name="Exposure">The exposure from EXIF, relative to the folder's median.</param>
/// <param name="Card">The mean over the grey card, likewise divided; black without one.</param>
/// <param name="Rim">The pixels around the ball's outline, for detecting blur and shifts.</param>
internal sealed record BallPhoto(string Name, BallImage Ball, float Exposure, Rgb Card, Rim Rim);

/// <summary>
/// The photographs of a folder. They are opened one at a time, and only the ball is kept, at a reduced size.
/// </summary>
internal sealed class PhotoFolder
{
    public const int MinPhotographs = 3,
        MaxPhotographs = 2000;

    public const string NamesFile = "filenames.txt",
        IntensitiesFile = "light_intensities.txt";

    private const int MaxRadius = 160,
        MinRadius = 12,
        KeptPixels = 4_000_000,
        BackdropPhotographs = 16;

    private readonly string folder;
    private readonly LustraWarning[] skipped;
    private readonly PhotoNotes notes;

    /// <summary>
    /// Takes the named files, or else those of <c>filenames.txt</c>, or else every image that is no mask.
    /// </summary>
    public PhotoFolder(string folder, string[]? names, bool? isLinear)
    {
        (this.folder, notes) = (folder, new(isLinear));
        names ??= Find(folder, NamesFile) is { } list ? ReadNames(list) : null;
        var choice = new PhotoChoice(
            FilesIn(folder),
            names?.Length > MaxPhotographs ? names : names?.Select(Locate).ToArray()
        );
        (Paths, Mask) = (choice.Photographs, choice.Mask);
        if (Paths.Length is < MinPhotographs or > MaxPhotographs)
        {
            throw new LustraException(
                Code.BadPhotographs,
                folder,
                $"there are {Paths.Length} photographs, "
                    + $"and a capture takes from {MinPhotographs} to {MaxPhotographs}. "
                    + (choice.Skipped ?? "Shoot a dozen with the lamp in different places.")
            );
        }

        skipped = choice.Warnings;
    }

    /// <summary>Warnings about skipped files, and from decoding the photographs.</summary>
    public IEnumerable<LustraWarning> Warnings => [.. skipped, .. notes.Warnings];

    /// <summary>How the pixel values were decoded, in words.</summary>
    public string Encoding => notes.Encoding;

    public string[] Paths { get; }

    public string? Mask { get; }

    public static string[] ReadNames(string list) =>
        [.. TextLine.Of(Disk.Whole.ReadNamed(list)).Where(line => !line.IsComment).Select(line => line.Text.Trim('"'))];

    public static string[] FilesIn(string folder) =>
        Directory.Exists(folder)
            ?
            [
                .. Directory
                    .EnumerateFiles(folder, "*", new EnumerationOptions())
                    .Where(path => !Path.GetFileName(path).StartsWith('.'))
                    .InNaturalOrder(),
            ]
            : throw new LustraException(
                Code.NotFound,
                folder,
                $"no such folder. Name the folder that holds the photographs."
            );

    public static string? Find(string folder, string name) =>
        Array.Find(FilesIn(folder), path => Path.GetFileName(path).Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Finds a listed file, or else its bare name, since a list may hold another machine's paths.</summary>
    public static string? TryLocate(string folder, string name) =>
        !name.StartsWith('\\')
        && !name.StartsWith('/')
        && !name.Contains(':')
        && Disk.Resolve(folder, name) is var near
        && File.Exists(near)
            ? near
            : Find(folder, Bare(name));

    /// <summary>Finds the ball in a mask, or with none in the photographs that have no fault.</summary>
    public Circle FindBall(string? mask, OptionName option, PhotoFaults? faults = null)
    {
        Backdrop? backdrop = null;
        string[] sound = Array.FindAll(Paths, path => faults?.Has(path) != true);
        int stride = ((sound.Length - 1) / BackdropPhotographs) + 1;
        foreach (string path in mask is null ? sound.Where((_, i) => i % stride == 0) : [mask])
        {
            notes.Use(path, isNoted: false, use: photo =>
            {
                notes.RequireOneSize(path, photo);
                (backdrop ??= new(photo.Width, photo.Height)).Add(photo);
                return backdrop;
            });
        }

        return BallFinder.Find(backdrop!)
            ?? throw new LustraException(
                Code.BadPhotographs,
                mask ?? folder,
                $"no ball was found. Add a mask.png that is white on the ball and black elsewhere, "
                    + $"or give its centre and radius in pixels with {option}."
            );
    }

    /// <summary>Crops the ball from each photograph, and passes each frame to <paramref name="look"/>.</summary>
    public BallPhoto[] Read(Circle ball, GreyCard? card, Action<int, Photograph> look)
    {
        int radius = Math.Min(MaxRadius, (int)Math.Sqrt(KeptPixels / 4.0 / Paths.Length));
        (BallImage Ball, double? Exposure, Rgb Card, Rim Rim) Crop(int i, Photograph photo)
        {
            notes.RequireOneSize(Paths[i], photo);
            bool isInside = ball.Center is { X: > 0, Y: > 0 } at && at.X < photo.Width && at.Y < photo.Height;
            if (!(isInside && ball.Radius >= MinRadius && ball.Radius < photo.Width + photo.Height))
            {
                throw new LustraException(
                    Code.BadOption,
                    $"{Paths[i]}: the ball at {ball.Center.X:F0},{ball.Center.Y:F0} with radius {ball.Radius:F0} "
                        + $"does not suit this {photo.Width} x {photo.Height} picture. "
                        + $"Its centre must be inside, and its radius {MinRadius} pixels or more."
                );
            }

            Rgb onCard = card?.Measure(photo, Paths[i]) ?? default;
            look(i, photo);
            return (BallImage.Cut(photo, ball, radius), photo.Settings.Exposure, onCard, new(photo, ball));
        }

        var read = Paths.Select((path, i) => notes.Use(path, photo => Crop(i, photo))).ToArray();
        double usual = read.Select(photo => photo.Exposure).OfType<double>().Median();
        return [.. read.Zip(Paths, (photo, path) =>
            {
                float exposure = photo.Exposure is { } own ? (float)(own / usual) : 1;
                photo.Ball.Divide(new(exposure));
                return new BallPhoto(Path.GetFileName(path), photo.Ball, exposure, photo.Card / exposure, photo.Rim);
            })];
    }

    private string Locate(string name) =>
        TryLocate(folder, name)
        ?? throw new LustraException(
            Code.NotFound,
            folder,
            $"the list names '{Wording.Excerpt(Bare(name))}', which is not there. "
                + $"Add the photograph, or take it off the list."
        );

    private static string Bare(string name) => name[(name.LastIndexOfAny(['/', '\\']) + 1)..];
}
