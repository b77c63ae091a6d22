using Lustra.Files;
using Lustra.Imaging;

namespace Lustra.Capture;

/// <summary>A folder of photographs, read: the ball, a shot for each light, and how each of those was learnt.</summary>
internal sealed class Shoot
{
    private const int OverviewSide = 640;

    // Lamps whose shading differs by less than this are taken to be one lamp, moved about.
    private const float SameLampSpread = 1.5f;

    private readonly CaptureOptions options;

    public Shoot(CaptureOptions options, IProgress<double>? progress = null)
    {
        this.options = options;
        string? listPath = options.Lights ?? (options.IgnoresLights || options.Chrome is not null ? null : LightList.Find(options.Folder));
        LightList? list = listPath is null ? null : LightList.Read(InputFile.Read(listPath));
        var folder = new PhotoFolder(options.Folder, list?.Names, options.Encoding);
        string? mask = options.Mask ?? (options.IgnoresMask ? null : folder.Mask);
        (Ball, BallSource) = options.Ball is { } given
            ? (given, "given")
            : (
                folder.FindBall(mask, CaptureOptions.BallFlag),
                mask is null ? "found in the photographs" : $"from {Path.GetFileName(mask)}"
            );
        Take[] takes = folder.Read(Ball, options.Card, (i, photo) =>
        {
            Look(i, photo);
            progress?.Report((i + 1.0) / folder.Paths.Length);
        });

        Photographs = takes.Length;
        list ??= options.Chrome is { } chrome ? ReadChrome(chrome) : null;
        (HasStatedDirections, LightSource) = (
            list is not null,
            list is null
                ? "found from the ball's highlight and shading"
                : $"from {Path.GetFileName(Path.TrimEndingDirectorySeparator(list.Path))}"
        );
        Shots = Light(takes, list);
    }

    public Circle Ball { get; }

    public string BallSource { get; }

    public int Photographs { get; }

    public Shot[] Shots { get; }

    public string LightSource { get; }

    public bool HasStatedDirections { get; }

    /// <summary>Where the intensities came from; null if they are unknown.</summary>
    public string? IntensitySource { get; private set; }

    /// <summary>The usual angle in degrees between the stated lights and those that the ball itself suggests.</summary>
    public float Disagreement { get; private set; }

    /// <summary>A small copy of the first photograph, and how many of its pixels one of the camera's takes.</summary>
    public (Image Image, float Scale) Overview { get; private set; }

    private static T[]? PerBracket<T>(T[]? stated, string path, List<List<int>> brackets, int photographs) =>
        stated is null || stated.Length == brackets.Count ? stated
        : stated.Length == photographs ? [.. brackets.Select(bracket => stated[bracket[0]])]
        : throw new LustraException(
            $"{path}: there are {stated.Length} lights for {photographs} photographs{(brackets.Count < photographs ? $" in {brackets.Count} brackets" : "")}. Give one light for each, in the same order."
        );

    // A bracket is a run of photographs that differ in exposure, and not in what they show.
    private static List<List<int>> Brackets(Take[] takes, Vector3[]? lights)
    {
        List<List<int>> brackets = [];
        for (int i = 0; i < takes.Length; i++)
        {
            bool continues =
                i > 0
                && brackets[^1].All(earlier => MathF.Abs(MathF.Log2(takes[earlier].Exposure / takes[i].Exposure)) > 0.2f)
                && (
                    lights?.Length == takes.Length
                        ? Vector3.Distance(lights[i], lights[i - 1]) < 0.01f
                        : takes[i].Ball.Resembles(takes[i - 1].Ball)
                );
            brackets.AddRange(
                continues
                    ? []
                    :
                    [
                        [],
                    ]
            );
            brackets[^1].Add(i);
        }

        return brackets;
    }

    private static BallImage Merged(Take[] takes, List<int> bracket) =>
        bracket is [var only] ? takes[only].Ball : BallImage.Merge([.. bracket.Select(i => (takes[i].Ball, takes[i].Exposure))]);

    private void Look(int index, Photograph photo)
    {
        if (index == 0)
        {
            var backdrop = new Backdrop(photo.Width, photo.Height);
            backdrop.Add(photo);
            float shrink = MathF.Min((float)OverviewSide / Math.Max(backdrop.Image.Width, backdrop.Image.Height), 1);
            Image small = backdrop.Image.Shrunk(
                Math.Max((int)(backdrop.Image.Width * shrink), 1),
                Math.Max((int)(backdrop.Image.Height * shrink), 1)
            );
            Overview = (small, (float)small.Width / backdrop.Image.Width / backdrop.Step);
        }
    }

    private LightList ReadChrome(string path)
    {
        var folder = new PhotoFolder(path, names: null, options.Encoding);
        Take[] takes = folder.Read(
            options.ChromeBall ?? folder.FindBall(folder.Mask, CaptureOptions.ChromeBallFlag),
            card: null,
            (_, _) => { }
        );
        return new(path, [.. Brackets(takes, null).Select(bracket => LightFinder.FromHighlight(Merged(takes, bracket)))]);
    }

    private Shot[] Light(Take[] takes, LightList? list)
    {
        List<List<int>> brackets = Brackets(takes, list?.Directions);
        Vector3[]? stated = PerBracket(list?.Directions, list?.Path ?? "", brackets, takes.Length);
        BallImage[] balls = [.. brackets.Select(bracket => Merged(takes, bracket))];
        var (seen, strengths) = LightFinder.Estimate(balls, options.Threads);
        Vector3[] lights = stated ?? seen;
        Disagreement = lights.Zip(seen, (a, b) => MathF.Acos(MathF.Min(Vector3.Dot(a, b), 1)) / Directions.Degree).Median();

        Rgb[] intensities = FromCard(
            brackets.ConvertAll(bracket => bracket.Select(i => takes[i].Card).MaxBy(card => card.Luminance)),
            lights
        )
            ?? FromFile(list, brackets, takes.Length)
            ?? FromShading(strengths, lights);
        Shot[] shots = [.. brackets.Select((bracket, i) => new Shot(takes[bracket[0]].Name, balls[i], lights[i], intensities[i]))];
        return
            shots.Count(shot => shot.Pick(1000, seed: 0).Any(packet => Any(~packet.IsClipped & (packet.Value.Largest > 0))))
            >= PhotoFolder.MinPhotographs
            ? shots
            : throw new LustraException(
                $"{options.Folder}: fewer than {PhotoFolder.MinPhotographs} lights show the ball neither black nor clipped. Check the ball's place, the exposure, and that z points to the camera."
            );
    }

    private Rgb[]? FromCard(List<Rgb> cards, Vector3[] lights)
    {
        if (options.Card is not { } card)
        {
            return null;
        }

        Rgb?[] read = [.. cards.Zip(lights, card.Intensity)];
        Rgb[] known = [.. read.OfType<Rgb>().OrderBy(intensity => intensity.Luminance)];
        IntensitySource =
            known.Length > 0
                ? "the grey card"
                : throw new LustraException(
                    $"{options.Folder}: the grey card is black, clipped or lit from the side in every photograph. Check its patch, and light it from the front once."
                );
        return Array.ConvertAll(read, intensity => intensity ?? known[known.Length / 2]);
    }

    private Rgb[]? FromFile(LightList? list, List<List<int>> brackets, int photographs)
    {
        string? path =
            list?.Intensities is not null ? list.Path
            : options.IgnoresLights ? null
            : PhotoFolder.Find(options.Folder, "light_intensities.txt");
        IntensitySource = Path.GetFileName(path);
        return path is null
            ? null
            : PerBracket(list?.Intensities ?? LightList.ReadIntensities(Disk.Whole.ReadNamed(path)), path, brackets, photographs);
    }

    private static Rgb[] FromShading(float[]? strengths, Vector3[] lights)
    {
        float[] frontal = [.. (strengths ?? []).Where((_, i) => lights[i].Z > 0.5f)];
        bool differ = frontal.Length > 0 && frontal.Max() > SameLampSpread * frontal.Min();
        return [.. lights.Select((light, i) => new Rgb(differ && light.Z > 0 ? strengths![i] / frontal.Median() : 1))];
    }
}
