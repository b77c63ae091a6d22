using Lustra.Files;

namespace Lustra.Capture;

/// <summary>
/// The direction and intensity of each light, from what the user stated or else from the ball itself.
/// </summary>
internal sealed class LightCalibration
{
    /// <summary>In degrees. A sound list of lights is closer than this to what the ball suggests.</summary>
    public const float MaxDisagreement = 20;

    // Lamps whose shading differs by less than this are taken to be one lamp, moved about.
    private const float SameLampSpread = 1.5f;

    private readonly string folder;
    private readonly CaptureOptions options;

    public LightCalibration(string folder, BallPhoto[] photos, LightList? list, CaptureOptions options)
    {
        (this.folder, this.options, HasStatedDirections) = (folder, options, list is not null);
        DirectionSource = list is null
            ? "found from the ball's highlight and shading"
            : $"from {Path.GetFileName(Path.TrimEndingDirectorySeparator(list.Path))}";
        Observations = Calibrate(photos, list);
    }

    public Observation[] Observations { get; }

    public string DirectionSource { get; }

    public bool HasStatedDirections { get; }

    /// <summary>Where the intensities came from; null if they are unknown.</summary>
    public string? IntensitySource { get; private set; }

    /// <summary>
    /// The median angle in degrees between the stated lights and those that the ball itself suggests.
    /// </summary>
    public float Disagreement { get; private set; }

    /// <summary>"x", "y" or "x and y", if the stated lights had to be mirrored.</summary>
    public string? MirroredAxes { get; private set; }

    private static float MedianAngle(IEnumerable<Vector3> lights, Vector3[] seen) =>
        lights.Zip(seen, (a, b) => MathF.Acos(MathF.Min(Vector3.Dot(a, b), 1)) / Directions.Degree).Median();

    // A list may count y down the picture, and a program may store the picture upside down.
    private Vector3[] MirroredToMatch(Vector3[] stated, Vector3[] seen)
    {
        (string Axes, Vector3 Signs)[] mirrors =
        [
            ("y", new(1, -1, 1)),
            ("x", new(-1, 1, 1)),
            ("x and y", new(-1, -1, 1)),
        ];
        float AngleWith(Vector3 signs) => MedianAngle(stated.Select(light => light * signs), seen);

        var (axes, best) = mirrors.MinBy(mirror => AngleWith(mirror.Signs));
        if (AngleWith(Vector3.One) <= MaxDisagreement || AngleWith(best) > MaxDisagreement / 2)
        {
            return stated;
        }

        MirroredAxes = axes;
        return Array.ConvertAll(stated, light => light * best);
    }

    private Observation[] Calibrate(BallPhoto[] photos, LightList? list)
    {
        var brackets = new Brackets(photos, list?.Directions);
        Vector3[]? stated = list is null ? null : brackets.Match(list.Directions, list.Path);
        BallImage[] balls = brackets.Merged();
        var (seen, strengths) = LightFinder.Estimate(balls, options.Threads);
        Vector3[] lights = stated is null ? seen : MirroredToMatch(stated, seen);
        Disagreement = MedianAngle(lights, seen);

        Rgb[] intensities = FromCard(
            Array.ConvertAll(brackets.Groups, group => group.Select(photo => photo.Card).MaxBy(card => card.Luminance)),
            lights
        )
            ?? FromFile(list, brackets)
            ?? FromShading(strengths, lights);
        Observation[] observations =
        [
            .. brackets.Groups.Select((group, i) =>
                new Observation(group[0].Name, balls[i], lights[i], intensities[i])
            ),
        ];
        return
            observations.Count(observation =>
                observation
                    .SamplePixels(1000, seed: 0)
                    .Any(packet => Any(~packet.IsClipped & (packet.Value.Largest > 0)))
            ) >= PhotoFolder.MinPhotographs
            ? observations
            : throw new LustraException(
                $"{folder}: fewer than {PhotoFolder.MinPhotographs} lights show the ball neither black nor "
                    + "clipped. Check the ball's place, the exposure, and that z points to the camera."
            );
    }

    private Rgb[]? FromCard(Rgb[] cards, Vector3[] lights)
    {
        if (options.GreyCard is not { } card)
        {
            return null;
        }

        Rgb?[] read = [.. cards.Zip(lights, card.Intensity)];
        Rgb[] known = [.. read.OfType<Rgb>().OrderBy(intensity => intensity.Luminance)];
        IntensitySource =
            known.Length > 0
                ? "the grey card"
                : throw new LustraException(
                    $"{folder}: the grey card is black, clipped or lit from the side in every photograph. "
                        + "Check its patch, and light it from the front once."
                );
        return Array.ConvertAll(read, intensity => intensity ?? known[known.Length / 2]);
    }

    private Rgb[]? FromFile(LightList? list, Brackets brackets)
    {
        string? path =
            list?.Intensities is not null ? list.Path
            : options.IgnoresLights ? null
            : PhotoFolder.Find(folder, PhotoFolder.IntensitiesFile);
        IntensitySource = Path.GetFileName(path);
        return path is null
            ? null
            : brackets.Match(list?.Intensities ?? LightList.ReadIntensities(Disk.Whole.ReadNamed(path)), path);
    }

    private static Rgb[] FromShading(float[]? strengths, Vector3[] lights)
    {
        float[] frontal = [.. (strengths ?? []).Where((_, i) => lights[i].Z > 0.5f)];
        bool differ = frontal.Length > 0 && frontal.Max() > SameLampSpread * frontal.Min();
        return [.. lights.Select((light, i) => new Rgb(differ && light.Z > 0 ? strengths![i] / frontal.Median() : 1))];
    }
}
