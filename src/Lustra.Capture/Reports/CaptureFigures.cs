using Lustra.Capture;
using Lustra.Training;
using static System.FormattableString;

namespace Lustra.Reports;

/// <summary>The figures of a <see cref="CaptureReport"/>, as HTML.</summary>
internal sealed class CaptureFigures(CaptureResult result)
{
    private const int PanelSide = 128;

    private readonly Observation[] observations = result.Solution.Observations;

    // An exposure gain that shows a dark material as clearly as a light one.
    private readonly float gain = 0.5f / MathF.Max(result.Set.Albedo(Vector3.UnitZ).Max, 0.02f);

    public string Ball()
    {
        var (image, scale) = result.Photos.Overview;
        Circle ball = result.Photos.Ball,
            shown = ball.Scaled(scale);
        float white = image
            .Data.Select(pixel => Rgb.From(pixel).Max)
            .Order()
            .ElementAt((int)(0.99 * image.Data.Length));
        string url = Html.DataUrl(image, MathF.Log2(0.7f / (white + 1e-6f)));
        return Invariant(
            $"""
            <figure><svg viewBox="0 0 {image.Width} {image.Height}" role="img"
            aria-label="The first photograph with the ball outlined">
            <image href="{url}" width="{image.Width}" height="{image.Height}"/>
            <circle cx="{shown.Center.X}" cy="{shown.Center.Y}" r="{shown.Radius}" fill="none" stroke="#ffc66b"
            stroke-dasharray="4 4" vector-effect="non-scaling-stroke"/></svg>
            <figcaption>Centre {ball.Center.X:F2}, {ball.Center.Y:F2} and radius {ball.Radius:F2} pixels,
            {Html.Text(result.Photos.BallSource)}.</figcaption></figure>
            """
        );
    }

    /// <summary>A polar plot of the lights, with PHI as the radius and GAMMA as the angle.</summary>
    public string Lights()
    {
        int rings = Math.Max((int)MathF.Ceiling(result.LastPhi / 30), 1);
        Vector2 Place(Observation light) =>
            new Vector2(float.CosPi(light.Gamma / 180), -float.SinPi(light.Gamma / 180))
            * (light.Phi * 100 / (30 * rings));
        string Ring(int ring) =>
            Invariant(
                $"""
                <circle r="{100f * ring / rings}" fill="none" stroke="#3a3c44"/>
                <text y="{(-100f * ring / rings) - 2}">{30 * ring}&deg;</text>
                """
            );
        string Dot(Observation now, Observation first) =>
            Invariant(
                $"""
                <circle cx="{Place(first).X}" cy="{Place(first).Y}" r="2.6" fill="none" stroke="#8ec5ff"
                stroke-width=".5"/><circle cx="{Place(now).X}" cy="{Place(now).Y}" r="1.6" fill="#ffc66b"/>
                """
            );

        Observation[] initial = result.Photos.Observations;
        string grid = string.Concat(Enumerable.Range(1, rings).Select(Ring)),
            dots = string.Concat(observations.Zip(initial, Dot));
        float moved =
            observations.Zip(initial, (now, first) => Vector3.Distance(now.Light, first.Light)).Average()
            / Directions.Degree;
        return Invariant(
            $"""
            <figure><svg viewBox="-125 -114 250 222" role="img" aria-label="The lights as the camera sees them">
            {grid}{dots}</svg>
            <figcaption>Rings are the lights {Html.Text(result.Photos.Lights.DirectionSource)}. Dots are where the solve
            put them, {moved:F2} degrees away on average.</figcaption></figure>
            """
        );
    }

    public string Coverage()
    {
        string BallAt(int phi)
        {
            Image ball = Probe.Render(result.Set, 2 * PanelSide, Directions.FromDegrees(phi, 0), threads: 1).Halved();
            return Invariant(
                $"""
                <image href="{Html.DataUrl(ball, MathF.Log2(gain))}" x="{(4 * phi) - 28}" y="32" width="56"
                height="56"/><text x="{4 * phi}" y="26">{phi}&deg;</text>
                """
            );
        }

        string ticks = string.Concat(
            observations.Select(light => Invariant($"""<path d="M{4 * light.Phi} 0v14" stroke="#ffc66b"/>"""))
        );
        string balls = string.Concat(Enumerable.Range(0, 12).Select(i => BallAt(15 * i)));
        float left = 4 * result.FirstPhi,
            width = 4 * (result.LastPhi - result.FirstPhi);
        return Invariant(
            $"""
            <figure><svg viewBox="-30 0 755 90" role="img" aria-label="The measured range of PHI">
            <rect width="720" height="14" fill="#2a2c33"/>
            <rect x="{left}" width="{width}" height="14" fill="#5c4a26"/>{ticks}{balls}</svg>
            <figcaption>A line for each light, over the set at each PHI. Outside the shaded range it is the
            model's.</figcaption></figure>
            """
        );
    }

    /// <summary>The photograph, its re-rendering and their error.</summary>
    public string Comparison(Observation observation)
    {
        int side = observation.Ball.Image.Width;
        var sheet = new Image(3 * side, side, hasAlpha: false);
        BallPixel[] pixels = [.. observation.Ball.Pixels(1)];
        foreach (var (index, packet) in BallPacket.From([.. pixels.Select(pixel => (pixel, 1f))]).Index())
        {
            RgbWide predicted = Probe.Shade(result.Set, Probe.FrameAt(packet.Normal), observation.Light),
                residual = observation.Residual(result.Set, packet);
            Wide error = Sqrt((residual * residual).Mean);
            for (int lane = 0; lane < Math.Min(Lanes, pixels.Length - (index * Lanes)); lane++)
            {
                BallPixel pixel = pixels[(index * Lanes) + lane];
                Rgb shownError = pixel.IsClipped
                    ? new(0, 0.2f, 0.7f)
                    : ColorRamp.At(error[lane] / ScoreCurve.FullError) * 0.76f;
                Span<Vector4> row = sheet.Row(pixel.Index / side)[(pixel.Index % side)..];
                row[0] = (pixel.Value * observation.Gain * gain).ToVector4(1);
                row[side] = (predicted[lane] * gain).ToVector4(1);
                row[2 * side] = shownError.ToVector4(1);
            }
        }

        string url = Html.DataUrl(side > PanelSide ? sheet.Shrunk(3 * PanelSide, PanelSide) : sheet);
        return Invariant(
            $"""
            <figure><img alt="Photograph, re-rendering and error" src="{url}">
            <figcaption>{Html.Text(observation.Name)}: PHI {observation.Phi:F0}, GAMMA {observation.Gamma:F0},
            {Solution.Score(result.Set, [observation]):F1} dB</figcaption></figure>
            """
        );
    }
}
