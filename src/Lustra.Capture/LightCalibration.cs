namespace Lustra.Capture;

/// <summary>
/// The direction and intensity of each light, from what the user stated or else from the ball itself.
/// </summary>
internal sealed class LightCalibration
{
    // Estimated intensities within this ratio of each other are taken as equal: one lamp that was moved about.
    private const float SameLampSpread = 1.5f;

    private readonly string folder;
    private readonly CaptureOptions options;

    /// <summary>
    /// Skips faulty photographs, and records a fault for any that is black, clipped or not lit as stated.
    /// </summary>
    public LightCalibration(
        string folder,
        BallPhoto[] photos,
        PhotoFaults faults,
        LightList? list,
        CaptureOptions options
    )
    {
        (this.folder, this.options, HasStatedDirections) = (folder, options, list is not null);
        DirectionSource = list is null
            ? "found from the ball's highlight and shading"
            : $"from {Path.GetFileName(Path.TrimEndingDirectorySeparator(list.Path))}";

        // Match the lists before dropping faulty photographs, since the lists have rows for those too.
        var brackets = new Brackets(photos, list?.Directions);
        Vector3[]? stated = list is null ? null : brackets.Match(list.Directions, list.Path);
        var sound = brackets
            .Groups.Select((group, row) => (Row: row, Frames: Array.FindAll(group, photo => !faults.Has(photo.Name))))
            .Where(group => group.Frames.Length > 0)
            .Select(group => (group.Row, group.Frames, group.Frames[0].Name, Ball: Brackets.Merge(group.Frames)))
            .ToArray();
        BallChecks.CheckExposures(faults, [.. sound.Select(one => (one.Name, one.Ball))], options.Threads);
        sound = Array.FindAll(sound, one => !faults.Has(one.Name));
        faults.RequireEnough(sound.Length, brackets.Groups.Length, PhotoFolder.MinPhotographs);

        var (lights, strengths) = LightFinder.Estimate([.. sound.Select(one => one.Ball)], options.Threads);
        int[] rows = [.. sound.Select(one => one.Row)];
        if (stated is not null)
        {
            var matched = new StatedLights(
                list!.Path,
                [.. rows.Select(row => stated[row])],
                [.. sound.Select(one => (one.Name, one.Ball))],
                lights
            );
            matched.Blame(faults);
            (lights, rows, Notes) = (matched.Directions, [.. matched.Rows.Select(i => sound[i].Row)], matched.Notes);
        }

        Rgb[] cards = [.. sound.Select(one => one.Frames.Select(photo => photo.Card).MaxBy(card => card.Luminance))];
        Rgb[] intensities = FromCard(cards, lights) ?? FromFile(list, brackets, rows) ?? FromShading(strengths, lights);
        Observation[] observations =
        [
            .. sound
                .Select((one, i) => new Observation(one.Name, one.Ball, lights[i], intensities[i]))
                .Where(observation => !faults.Has(observation.Name)),
        ];
        faults.RequireEnough(observations.Length, brackets.Groups.Length, PhotoFolder.MinPhotographs);
        static bool ShowsLight(Observation seen) =>
            seen.SamplePixels(1000, seed: 0).Any(packet => Any(~packet.IsClipped & (packet.Value.Largest > 0)));

        Observations = observations.Count(ShowsLight) >= PhotoFolder.MinPhotographs
            ? observations
            : throw new LustraException(
                Code.BadPhotographs,
                folder,
                $"fewer than {PhotoFolder.MinPhotographs} lights show the ball neither black nor "
                    + $"clipped. Check the ball's place, the exposure, and that z points to the camera."
            );
    }

    public Observation[] Observations { get; }

    public string DirectionSource { get; }

    public bool HasStatedDirections { get; }

    /// <summary>Where the intensities came from; null if they are unknown.</summary>
    public string? IntensitySource { get; private set; }

    /// <summary>How the stated lights were corrected.</summary>
    public IReadOnlyList<LustraWarning> Notes { get; } = [];

    private Rgb[]? FromCard(Rgb[] cards, Vector3[] lights)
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
                    Code.BadPhotographs,
                    folder,
                    $"the grey card is black, clipped or lit from the side in every photograph. "
                        + $"Check its patch, and light it from the front once."
                );
        return Array.ConvertAll(read, intensity => intensity ?? known[known.Length / 2]);
    }

    private Rgb[]? FromFile(LightList? list, Brackets brackets, int[] rows)
    {
        string? path =
            list?.Intensities is not null ? list.Path
            : options.IgnoresLights ? null
            : PhotoFolder.Find(folder, PhotoFolder.IntensitiesFile);
        IntensitySource = Path.GetFileName(path);
        if (path is null)
        {
            return null;
        }

        Rgb[] all = brackets.Match(list?.Intensities ?? LightList.ReadIntensities(Disk.Whole.ReadNamed(path)), path);
        return Array.ConvertAll(rows, row => all[row]);
    }

    private static Rgb[] FromShading(float[]? strengths, Vector3[] lights)
    {
        float[] frontal = [.. (strengths ?? []).Where((_, i) => lights[i].Z > 0.5f)];
        bool differ = frontal.Length > 0 && frontal.Max() > SameLampSpread * frontal.Min();
        return [.. lights.Select((light, i) => new Rgb(differ && light.Z > 0 ? strengths![i] / frontal.Median() : 1))];
    }
}
