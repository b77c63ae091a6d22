using Lustra.Capture.Flat;
using Lustra.Capture.Flat.Rigs;
using Lustra.Capture.Flat.Solver;
using Lustra.Materials.Maps;
using static System.FormattableString;

namespace Lustra.Reports;

/// <summary>One self-contained page that shows how far the capture of a flat sample can be trusted.</summary>
public static class FlatReport
{
    private const int Frames = 32,
        Side = 384,
        TiledSide = 170;

    private static readonly string[] MapNames =
        ["Base colour", "Roughness", "Metallic", "Normal", "Height", "Ambient occlusion"];

    /// <summary>The page, with its pictures in it.</summary>
    /// <param name="result">The capture.</param>
    /// <param name="word">Formats each warning; by default its message is used.</param>
    public static string ToHtml(FlatResult result, Func<Diagnostic, string>? word = null)
    {
        ArgumentNullException.ThrowIfNull(result);
        string score = result.HeldOutScore is { } decibels
            ? Invariant($"What was left out of a solve is predicted to <b>{decibels:F1}&nbsp;dB</b>: ")
                + $"{Html.Text(result.HeldOutWords)}. Above about 30 dB the two look alike. "
                + Invariant($"A plain photograph, used as a texture, scores {result.TextureScore:F1}&nbsp;dB. ")
                + Html.Text(result.SetVerdict)
            : "There are too few photographs to leave any out, so there is no score.";
        IEnumerable<string> open = result.Undetermined.Select(one =>
            $" Not determined: <b>{Html.Text(one.Map)}</b>, as {Html.Text(one.Reason)}."
        );
        IEnumerable<string> notes = result
            .Warnings.Select(warning => word?.Invoke(warning) ?? warning.Message)
            .Concat(result.Advice)
            .DefaultIfEmpty("Nothing: the lights cover the sample well.");
        IEnumerable<string> maps = MapNames.Select(
            (name, i) => Figure(result.Maps.Picture(i).ShrinkToFit(512), name, name)
        );
        IEnumerable<string> pairs = result.Predictions.Zip(result.Photographs, (one, photo) =>
            Pair(one, photo.IsLeftOut)
        );
        return Html.Page(
            $"Capture of {result.Name}",
            $"""
            <p>{result.Photographs.Count} {(result.Photographs.Count == 1 ? "photograph" : "photographs")} gave maps of
            {result.Maps.Width} x {result.Maps.Height} pixels. {score}{string.Concat(open)}
            The base colour's brightness is set by {Html.Text(result.Scale)}.
            The photographs are read {Html.Text(result.Encoding)}.</p>
            <h2>What to shoot next</h2>
            {Html.List(notes)}
            <h2>The maps</h2>
            <p>{SizeOf(result.Maps.Document)}</p>
            <div class="grid" style="--cell: 20rem">{string.Concat(maps)}</div>
            <h2>Under a moving light</h2>
            {MovingLight(result)}
            {(result.HeldOut.Length > 0 ? "<h2>Left out, and predicted</h2>" : "")}
            <div class="grid" style="--cell: 22rem">{string.Concat(
                result.HeldOut.Select(one => Pair(one, isLeftOut: true))
            )}</div>
            <h2>Photograph and re-rendering</h2>
            <p><small>Each photograph is on the left, as it lies on the maps. Scores are on its 8-bit scale, after one
            gain.</small></p>
            <div class="grid" style="--cell: 22rem">{string.Concat(pairs)}</div>
            """
        );
    }

    private static string Figure(Image image, string description, string caption) =>
        $"""<figure><img alt="{Html.Text(description)}" src="{Html.DataUrl(image)}">"""
        + $"<figcaption>{Html.Text(caption)}</figcaption></figure>";

    private static string Pair(Prediction one, bool isLeftOut) =>
        Figure(
            SideBySide([one.Photograph, one.Rendering]),
            $"{one.Name} and its re-rendering",
            Invariant($"{one.Name}: {one.Psnr:F1} dB{(isLeftOut ? ", left out" : "")}")
        );

    private static Image SideBySide(Image[] images)
    {
        var strip = new Image(images.Length * images[0].Width, images[0].Height, hasAlpha: false)
        {
            IsDisplayReady = true,
        };
        foreach (var (i, image) in images.Index())
        {
            strip.Draw(image, i * image.Width, 0);
        }

        return strip;
    }

    private static string SizeOf(SampleDocument sample)
    {
        Vector3 size = new Vector3(sample.Size, sample.Depth) * (sample.IsInMeters ? 1000 : 100);
        return sample.IsInMeters
            ? Invariant($"They span <b>{size.X:0.#} x {size.Y:0.#}&nbsp;mm</b>. From black to white, the height is ")
                + Invariant($"{size.Z:0.###}&nbsp;mm.")
            : Invariant($"Their real size is unknown. From black to white, the height is {size.Z:0.###}% of their ")
                + "width.";
    }

    // The frames stand in a strip that CSS steps through, so that the page needs no script.
    private static string MovingLight(FlatResult result)
    {
        FlatMaps maps = result.Maps;
        Raster[] rasters = maps.ToGrid().Rasters;
        Raster[] Within(int side) =>
            Array.ConvertAll(rasters, raster => raster.Shrunk((Math.Max(maps.Width, maps.Height) + side - 1) / side));
        static Raster Tiled(Raster one) =>
            Raster.Of(3 * one.Width, 3 * one.Height, i => one[i % one.Width, i / (3 * one.Width) % one.Height]);

        // A low lamp is made brighter, so that the relief that it shows is not lost in the dark.
        PreviewRig rig = new(2 * Vector3.UnitZ, [.. Enumerable.Range(0, Frames).Select(LampAt)]);
        rig = rig with { Levels = [.. rig.Levels.Zip(rig.Lamps, (level, lamp) => level / MathF.Sqrt(lamp.Z / 2))] };
        Image[] single = new TexelGrid(Within(Side)).Render(rig, result.Options.Threads),
            tiled = new TexelGrid(Array.ConvertAll(Within(TiledSide), Tiled)).Render(rig, result.Options.Threads);
        float bright = Raster.Of(single[Frames / 8], pixel => Rgb.From(pixel).Max).Quantile(0.8f);
        string Strip(Image[] frames, string description, string caption) =>
            $"""
            <figure><div class="moving"><img alt="{description}"
            src="{Html.DataUrl(SideBySide(frames), MathF.Log2(0.35f / (bright + 1e-3f)))}"></div>
            <figcaption>{caption}</figcaption></figure>
            """;

        string seams = maps.Tiles ? "3 x 3 copies." : "3 x 3 copies. The maps were not made to tile, so seams show.";
        return Invariant(
            $$"""
            <style>
            .moving { overflow: hidden; border-radius: .4rem }
            .moving img { width: {{Frames * 100}}%; border-radius: 0; animation: circle 4s steps({{Frames}}) infinite }
            .grid:has(.moving:hover) img { animation-play-state: paused }
            @keyframes circle { to { transform: translateX(-100%) } }
            @media (prefers-reduced-motion) { .moving img { animation-duration: 32s } }
            </style>
            <p><small>A lamp circles above the maps, and sinks until it grazes. Point at them to stop it.</small></p>
            <div class="grid" style="--cell: 20rem">
            {{Strip(single, "The sample under a lamp that circles above it", "One copy.")}}
            {{Strip(tiled, "Nine copies of the sample under that lamp", seams)}}
            {{Unseen(maps)}}
            </div>
            """
        );
    }

    // One turn, from 12 to 80 degrees off the normal and back. It is lowest on a diagonal, to graze both seams.
    private static Vector3 LampAt(int frame)
    {
        float turn = (float)frame / Frames;
        return 2 * Directions.FromDegrees(80 - (68 * MathF.Pow(float.CosPi(turn), 2)), (360 * turn) - 45);
    }

    private static string Unseen(FlatMaps maps)
    {
        if (maps.HeldOut is not { } photo)
        {
            return "";
        }

        string what = maps.Document.HeldOut!.IsPatches ? $"Patches of {photo.Name}" : photo.Name;
        return Figure(photo.Photograph, what, $"{what}, which the solve that was scored did not see.");
    }
}
