using Lustra.Capture.Flat.Lamps;

namespace Lustra.Capture.Flat.Methods;

/// <summary>A moving lamp's photographs, and their lights as a file or a mirror ball states them.</summary>
/// <param name="Paths">The photographs.</param>
/// <param name="Lights">The rows, of which some may be spare.</param>
/// <param name="Orders">From <see cref="RowOrders"/>.</param>
/// <param name="Intensities">One for each row, if they are stated.</param>
internal sealed record LampList(
    string[] Paths,
    LightList Lights,
    (int[] Rows, bool IsStated)[] Orders,
    Rgb[]? Intensities
)
{
    // The lowest lamps of a dome may be measured a hair below the horizon.
    private const float LeastHeight = -0.1f;

    private static readonly Phrase CheckBall =
        $"Check the mirror ball's place, or give its centre and radius with {FlatOption.ChromeBall}.";

    /// <summary>What a mirror ball covers of the photographs themselves, in their pixels.</summary>
    public Circle? Ball { get; private init; }

    public static LampList FromFile(FlatFolder folder)
    {
        InputFile file = folder.Read(
            folder.Lights,
            $".lp file of the lamp's directions. Name one with {FlatOption.Lights}, or a mirror ball with "
                + $"{FlatOption.Chrome}."
        );
        var lights = LightList.Read(file);
        folder.Warn(lights.Notes);
        lights = lights.WithoutRepeats();
        int count = lights.Directions.Length;
        string? order = folder.Find(PhotoFolder.NamesFile);
        string[]? names = lights.Names ?? (order is null ? null : PhotoFolder.ReadNames(order));
        var (paths, rows) = names is null
            ? (folder.Photographs(), null)
            : folder.Listed(lights.Names is null ? order! : file.Path, names);
        int listed = (names ?? paths).Length;
        if (count < listed || count > FlatFolder.MaxPhotographs || paths.Length < PhotoFolder.MinPhotographs)
        {
            throw file.Error(
                $"it has {count} lights for {paths.Length} photographs. "
                    + $"Give one for each, and {PhotoFolder.MinPhotographs} or more."
            );
        }

        var orders =
            count > listed ? RowOrders.WithSpares(paths, count, lights.StatedCount == paths.Length)
            : rows is null ? RowOrders.Of(paths)
            : RowOrders.Of(names!, rows);
        return orders[0].Rows.Where(row => lights.Directions[row].Z < LeastHeight).ToArray() is [var below, ..]
            ? throw file.Error($"light {below + 1} is below the sample. Give z toward the camera.")
            : new(paths, lights, orders, lights.Intensities ?? ReadIntensities(folder, count));
    }

    /// <summary>The mirror ball may lie in the sample's own photographs.</summary>
    public static LampList FromMirror(FlatFolder folder, string path, ProgressScope progress)
    {
        FlatOptions options = folder.Options;
        Circle? outline = Circle.Of(options.ChromeBall);
        bool isBeside = FileNames.AreSame(path, folder.Path);
        if (isBeside && outline is null && new PhotoChoice(PhotoFolder.FilesIn(path), null).Mask is null)
        {
            // The search would as soon find a coin.
            throw folder.Error(
                Code.Ambiguous,
                $"the mirror ball lies beside the sample, so its place must be stated. Give its centre and radius in "
                    + $"pixels with {FlatOption.ChromeBall}, or add a mask.png that is white on it."
            );
        }

        var ball = MirrorBall.Read(path, outline, options.IsLinear, FlatOption.ChromeBall, progress);
        string[] paths = folder.Find(PhotoFolder.NamesFile) is { } order
            ? folder.Listed(order, PhotoFolder.ReadNames(order)).Paths
            : folder.Photographs();
        Vector3[] directions =
            ball.LightOfFrame.Length == paths.Length
                ? Array.ConvertAll(ball.LightOfFrame, light => ball.Lights.Directions[light])
                : ball.Lights.Directions;
        if (directions.Length != paths.Length)
        {
            throw new LustraException(
                Code.BadPhotographs,
                path,
                $"there are {directions.Length} lights for {paths.Length} photographs of the sample. "
                    + $"Shoot the mirror ball once under each lamp, in the same order."
            );
        }

        ILookup<bool, int> byHeight = Enumerable.Range(0, paths.Length).ToLookup(i => directions[i].Z >= LeastHeight);
        foreach (int i in byHeight[false])
        {
            folder.Faults.Add(paths[i], Code.LightsDisagree, "shows no lamp above the sample in the ball", CheckBall);
        }

        int[] kept = [.. byHeight[true]];
        folder.Faults.RequireEnough(kept.Length, paths.Length, PhotoFolder.MinPhotographs);
        if (kept.All(i => Vector3.Distance(directions[i], directions[kept[0]]) < 0.1f))
        {
            throw new LustraException(Code.BadPhotographs, path, $"the highlight does not move. {CheckBall}");
        }

        LightList lights = new LightList(path, directions, paths, ReadIntensities(folder, paths.Length)).Only(kept);
        var list = new LampList(lights.Names!, lights, RowOrders.Of(lights.Names!), lights.Intensities);
        if (!isBeside)
        {
            folder.Warn(ball.Warnings);
            return list;
        }

        var (centre, radius) = ball.Outline;
        folder.Note(
            Code.LightsMatched,
            $"The lamps are read from the mirror ball at {centre.X:F0},{centre.Y:F0} with radius {radius:F0}. "
                + $"The maps have a plain disc in its place."
        );
        return list with { Ball = new(centre, 1.1f * radius) };
    }

    /// <summary>Notes how the lights are read, unless that is as they are stated.</summary>
    /// <exception cref="LustraException">The photographs refute them, and do not settle how to read them.</exception>
    public void Accept(LampMatch match, FlatFolder folder)
    {
        bool hasSpares = Lights.Names is null && Lights.Directions.Length > Paths.Length;
        int[] Moved(int[] rows) => [.. Enumerable.Range(0, Paths.Length).Where(i => match.Rows[i] != rows[i])];

        int[] moved = Orders.Where(one => one.IsStated).Select(one => Moved(one.Rows)).MinBy(all => all.Length)!;
        Phrase fix = folder.Chrome is null
            ? $"Give each row the name of its photograph and the direction of its lamp, or measure the lamps with "
                + (Phrase)$"{FlatOption.Chrome}."
            : $"Shoot the mirror ball under the same lamps in the same order, without moving the camera. {CheckBall}";
        Phrase? problem = match.Doubt switch
        {
            _ when Ball is not null && (moved.Length > 0 || match.Axes != LampAxes.AsWritten) =>
                $"the lamps that the mirror ball shows do not fit the sample's shading. {CheckBall}",
            LampDoubt.Order =>
                $"its lights do not fit the photographs in this order, and the shading does not settle which is "
                    + (Phrase)$"right. {fix}",
            LampDoubt.InsideOut =>
                $"its lights do not fit the photographs in this order. Two other orders do, of which one turns the "
                    + (Phrase)$"relief inside out. {fix}",
            LampDoubt.QuarterTurn =>
                $"its lights are a quarter turn from the photographs, and the shading cannot tell which way. Turn "
                    + (Phrase)$"the photographs or the lights, so that x points to the right of the picture and y up.",
            LampDoubt.Spares =>
                $"it has {Lights.Directions.Length} lights for {Paths.Length} photographs, and the shading does not "
                    + (Phrase)$"settle which are spare. Remove those, or name the photograph in each row.",
            _ => null,
        };
        if (problem is { } words)
        {
            Phrase overrule = $" {FlatOption.TrustsLights} takes the lights as they stand.";
            throw new LustraException(Code.Ambiguous, Lights.Path, words + overrule);
        }

        void Note(Phrase decision) => folder.Note(Code.LightsMatched, $"{Lights.Path}: {decision}");
        if (hasSpares)
        {
            var spare = Enumerable.Range(0, Lights.Directions.Length).Except(match.Rows).Select(row => $"{row + 1}");
            Note($"it has more lights than photographs, and these are taken as spare: {Wording.List(spare)}.");
        }

        if (moved.Length > 0)
        {
            string pairs = Wording.List(
                moved.Select(i => $"{Path.GetFileName(Paths[i])} has light {match.Rows[i] + 1}"),
                most: 6
            );
            Note($"its lights are out of order, and are matched to the photographs by their shading: {pairs}.");
        }

        if (match.Axes != LampAxes.AsWritten)
        {
            var (how, other) = match.Axes == LampAxes.YDown
                ? ("its y points down the picture", "it is x that is mirrored: negate x")
                : ("its x and y are swapped", "both are also mirrored: swap and negate them");
            Note(
                $"the normals belong to a surface only if {how}, so it is read that way. If the relief is now "
                    + $"inside out, {other} in the file."
            );
        }
    }

    private static Rgb[]? ReadIntensities(FlatFolder folder, int lights)
    {
        if (folder.Find(PhotoFolder.IntensitiesFile) is not { } path)
        {
            return null;
        }

        Rgb[] intensities = LightList.ReadIntensities(Disk.Whole.ReadNamed(path));
        return intensities.Length == lights
            ? intensities
            : throw new LustraException(
                Code.BadContent,
                path,
                $"it has {intensities.Length} lines for {lights} lights. Fix it."
            );
    }
}
