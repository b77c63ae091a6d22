namespace Lustra.Capture;

/// <summary>The photographs of a ball, read and checked, with their calibrated lights.</summary>
/// <param name="Folder">The folder's path.</param>
/// <param name="Photographs">How many are used, before brackets are merged.</param>
/// <param name="Ball">The ball's outline.</param>
/// <param name="BallSource">Where the outline came from, in words.</param>
/// <param name="Lights">The ball under each light.</param>
/// <param name="Overview">A thumbnail of the first photograph, and its scale relative to the original.</param>
internal sealed record PhotoSet(
    string Folder,
    int Photographs,
    Circle Ball,
    string BallSource,
    LightCalibration Lights,
    (Image Image, float Scale) Overview
)
{
    private const int OverviewSide = 640;

    /// <summary>How the pixel values were decoded, in words.</summary>
    public string Encoding { get; private init; } = "";

    /// <summary>What was skipped, left out or fixed, or could not be honoured.</summary>
    public LustraWarning[] Warnings { get; private init; } = [];

    public string Name => new DirectoryInfo(Folder).Name;

    public Observation[] Observations => Lights.Observations;

    public static PhotoSet Read(string path, CaptureOptions options, ProgressScope progress = default)
    {
        string? listPath = options.Lights
            ?? (options.IgnoresLights || options.Chrome is not null ? null : LightList.Find(path));
        LightList? list = listPath is null ? null : LightList.Read(InputFile.Read(listPath));
        var folder = new PhotoFolder(path, list?.Names, options.IsLinear);
        string? mask = options.Mask ?? (options.IgnoresMask ? null : folder.Mask);
        Circle ball = Circle.Of(options.Ball) ?? folder.FindBall(mask, CaptureOption.Ball);
        string ballSource =
            options.Ball is not null ? "given"
            : mask is null ? "found in the photographs"
            : $"from {Path.GetFileName(mask)}";

        (Image, float) overview = default;
        BallPhoto[] photos = folder.Read(ball, options.Card, (i, photo) =>
        {
            overview = i == 0 ? Shrink(photo) : overview;
            progress.Report((i + 1.0) / folder.Paths.Length);
        });
        var faults = new PhotoFaults(path);
        BallChecks.CheckRims(faults, photos, options.Threads);
        if (faults.Count > 0 && faults.Count < photos.Length && options.Ball is null && mask is null)
        {
            // Photographs in which the ball moved have biased the outline, so find it again without them.
            ball = folder.FindBall(mask, CaptureOption.Ball, faults);
            photos = folder.Read(ball, options.Card, (_, _) => progress.Token.ThrowIfCancellationRequested());
        }

        MirrorBall? chrome =
            list is null && options.Chrome is { } mirror
                ? MirrorBall.Read(
                    mirror,
                    Circle.Of(options.ChromeBall),
                    options.IsLinear,
                    CaptureOption.ChromeBall,
                    progress.Silent()
                )
                : null;
        list ??= chrome?.Lights;
        var lights = new LightCalibration(path, photos, faults, list, options);
        return new(path, photos.Length - faults.Count, ball, ballSource, lights, overview)
        {
            Encoding = folder.Encoding,
            Warnings =
            [
                .. folder.Warnings,
                .. list?.Notes ?? [],
                .. chrome?.Warnings ?? [],
                .. faults.Notes,
                .. lights.Notes,
            ],
        };
    }

    private static (Image Image, float Scale) Shrink(Photograph photo)
    {
        var backdrop = new Backdrop(photo.Width, photo.Height);
        backdrop.Add(photo);
        Image small = backdrop.Image.ShrinkToFit(OverviewSide);
        return (small, (float)small.Width / backdrop.Image.Width / backdrop.Step);
    }
}
