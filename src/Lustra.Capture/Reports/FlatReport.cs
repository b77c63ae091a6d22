using Lustra.Capture.Flat;
using Lustra.Capture.Flat.Rigs;
using Lustra.Capture.Flat.Solver;
using static System.FormattableString;

namespace Lustra.Reports;

/// <summary>One self-contained page that shows how far the capture of a flat sample can be trusted.</summary>
public static class FlatReport
{
    private const int Frames = 24,
        Side = 384;

    private static readonly string[] MapNames = ["Base colour", "Roughness", "Metallic", "Normal"];

    /// <summary>The page, with its pictures in it.</summary>
    /// <param name="result">The capture.</param>
    /// <param name="word">Formats each warning; by default its message is used.</param>
    public static string ToHtml(FlatResult result, Func<Diagnostic, string>? word = null)
    {
        ArgumentNullException.ThrowIfNull(result);
        string score = result.HeldOutScore is { } decibels
            ? Invariant($"What was left out of a solve is predicted to <b>{decibels:F1}&nbsp;dB</b>: ")
                + $"{Html.Text(result.HeldOutWords)}. Above about 30 dB the two look alike."
            : "There are too few photographs to leave any out, so there is no score.";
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
            {result.Maps.Width} x {result.Maps.Height} pixels. {score}
            The base colour's brightness is set by {Html.Text(result.Scale)}.
            The photographs are read {Html.Text(result.Encoding)}.</p>
            <h2>What to shoot next</h2>
            {Html.List(notes)}
            <h2>The maps</h2>
            <div class="grid" style="--cell: 15rem">{string.Concat(maps)}</div>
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

    // The frames stand in a strip that CSS steps through, so that the page needs no script.
    private static string MovingLight(FlatResult result)
    {
        TexelGrid grid = result.Maps.ToGrid();
        int step = (Math.Max(grid.Width, grid.Height) + Side - 1) / Side;
        grid = new(Array.ConvertAll(grid.Rasters, raster => raster.Shrunk(step)));
        Image[] frames = grid.Render(new CirclingRig(Frames), result.Options.Threads);
        float bright = frames[0]
            .Data.Select(pixel => Rgb.From(pixel).Max)
            .Order()
            .ElementAt(frames[0].Data.Length * 4 / 5);
        return Invariant(
            $$"""
            <style>
            .moving { width: min(100%, 32rem); overflow: hidden; border-radius: .4rem }
            .moving img { width: {{Frames * 100}}%; border-radius: 0; animation: circle 3s steps({{Frames}}) infinite }
            .moving:hover img { animation-play-state: paused }
            @keyframes circle { to { transform: translateX(-100%) } }
            @media (prefers-reduced-motion) { .moving img { animation-duration: 24s } }
            </style>
            <figure><div class="moving"><img alt="The sample under a lamp that circles above it"
            src="{{Html.DataUrl(SideBySide(frames), MathF.Log2(0.3f / (bright + 1e-3f)))}}"></div>
            <figcaption>A lamp circles above the maps. Point at the picture to stop it.</figcaption></figure>
            """
        );
    }

    private sealed record CirclingRig(int Steps) : Rig([.. Enumerable.Repeat(new Rgb(1), Steps)], [Unknown.Known])
    {
        public override void Respond(
            in Vector2Wide place,
            in Vector3Wide normal,
            Wide roughness,
            Span<Response> responses
        )
        {
            Vector3Wide view = Toward(new(2 * Vector3.UnitZ), place).Direction;
            for (int i = 0; i < Steps; i++)
            {
                var (sin, cos) = float.SinCosPi(2f * i / Steps);
                var (light, falloff) = Toward(new(new Vector3(0.6f * cos, 0.6f * sin, 1)), place);
                responses[i] = Response.To(light, view, normal, roughness, falloff);
            }
        }
    }
}
