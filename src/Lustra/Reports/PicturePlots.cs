using Lustra.Analysis;
using Lustra.Materials;
using static System.FormattableString;

namespace Lustra.Reports;

/// <summary>The plots that are pictures. Materials stand side by side, on one scale.</summary>
internal sealed record PicturePlots(Material[] Materials, bool IsLog, bool WithCosine, int Threads)
{
    private const int Decades = 4,
        SliceSide = 360,
        Margin = 64,
        BallSide = 176,
        Gap = 8;

    private static readonly Vector4 Hatch = new(0.15f, 0.15f, 0.15f, 1);

    public Image Lobes(float[] incidences)
    {
        var lobes = (
            from material in Materials
            from theta in incidences
            select (
                material.Name,
                theta,
                Surface: new LobeSurface(material.Brdf.BlurMirror(), theta),
                Gaps: new LobeSurface(new Gaps(material.Brdf), theta).Values,
                Factor: WithCosine ? float.CosPi(theta / 180) : 1
            )
        ).ToList();
        float Peak(int i) => lobes[i].Surface.Values.Max(value => value.Luminance) * lobes[i].Factor;
        float top = MathF.Max(Enumerable.Range(0, lobes.Count).Max(Peak), Tiny);
        var grid = new PanelGrid(lobes.Count, Math.Max(incidences.Length, 3), LobePicture.Width, LobePicture.Height);
        foreach (var (i, (name, theta, surface, gaps, factor)) in lobes.Index())
        {
            var (room, remark) = gaps.Any(gap => gap.R > 0) ? (14, "; grey: guess") : (22, "");
            string caption = Invariant($"{Wording.Excerpt(name, room)} at {theta}, peak {Peak(i):G3}{remark}");
            grid.Place(i, LobePicture.Draw(surface, gaps, theta, value => Share(value * factor / top)), caption);
        }

        return grid.Image;
    }

    /// <summary>
    /// Image slices: theta_h across and theta_d up, at phi_d 90. A pixel is pi f, or on the logarithmic scale runs from
    /// black at f = 0.0001 to full brightness at 10.
    /// </summary>
    public Image Slices()
    {
        float[] centers = [.. Enumerable.Range(0, SliceSide).Select(x => (x + 0.5f) * 90 / SliceSide)];
        Cut CutAt(int row) => Cut.ThetaHalf(90 - centers[row]) with { Angles = centers };
        Rgb[][] Tabulate(Brdf brdf) =>
            Workers.Map(SliceSide, Threads, row => CutAt(row).Trace(brdf, WithCosine).Values);

        Rgb[][][] tables = Array.ConvertAll(Materials, material => Tabulate(material.Brdf.BlurMirror()));
        var grid = new PanelGrid(tables.Length, 3, SliceSide + Margin + (3 * Gap), SliceSide + Margin + (2 * Gap));
        foreach (var (i, table) in tables.Index())
        {
            Rgb[][] gaps = Tabulate(new Gaps(Materials[i].Brdf));
            bool hasGaps = gaps.Any(row => row.Any(gap => gap.R > 0));
            string name = Materials[i].Name;
            grid.Place(i, Framed(table, gaps), hasGaps ? $"{Wording.Excerpt(name, 22)}; hatched: guess" : name);
        }

        return grid.Image;
    }

    /// <summary>A row of balls for each material, under one light at each angle from the view.</summary>
    public Image Spheres(float[] phis)
    {
        var grid = new PanelGrid(Materials.Length * phis.Length, phis.Length, BallSide + Gap, BallSide + Gap);
        foreach (
            var (i, (material, phi)) in Materials.SelectMany(material => phis.Select(phi => (material, phi))).Index()
        )
        {
            Vector3 light = Directions.FromDegrees(phi, 0);
            Image ball = Probe.Render(material.Brdf.BlurMirror(), 2 * BallSide, light, Threads).Halved();
            bool hasGaps = material.Brdf.Readings.Length > 0 && HatchGaps(ball, material.Brdf, light);
            var panel = new Image(BallSide + Gap, BallSide + Gap, hasAlpha: true);
            panel.Draw(ball, Gap / 2, Gap);
            string caption =
                i % phis.Length == 0 ? Invariant($"{Wording.Excerpt(material.Name, 20)}, PHI {phi}")
                : hasGaps ? Invariant($"PHI {phi}; hatched: guess")
                : Invariant($"PHI {phi}");
            grid.Place(i, panel, caption);
        }

        return grid.Image;
    }

    private static bool IsOnHatch(int x, int y) => (x + y) % 6 < 2;

    private bool HatchGaps(Image ball, Brdf brdf, Vector3 light)
    {
        Vector4[] gaps = Probe.Render(new Gaps(brdf), BallSide, light, Threads).Data;
        for (int i = 0; i < gaps.Length; i++)
        {
            ball.Data[i] = gaps[i].X > 0 && IsOnHatch(i % BallSide, i / BallSide) ? Hatch : ball.Data[i];
        }

        return gaps.Any(gap => gap.X > 0);
    }

    private Rgb Shade(Rgb f) =>
        IsLog ? f * (Srgb.ToLinear(Math.Clamp((MathF.Log10(f.Max + Tiny) + 4) / 5, 0, 1)) / (f.Max + Tiny)) : f * Pi;

    private Image Framed(Rgb[][] table, Rgb[][] gaps)
    {
        var panel = new Image(SliceSide + Margin + (3 * Gap), SliceSide + Margin + (2 * Gap), hasAlpha: false);
        void Label(string text, float x, float y) =>
            CaptionText.Draw(panel, text, new(x, y), height: 9, maxWidth: Margin - 4, PanelGrid.Ink);

        Array.Fill(panel.Data, PanelGrid.Paper.ToVector4(1));
        for (int i = 0; i < SliceSide * SliceSide; i++)
        {
            var (y, x) = Math.DivRem(i, SliceSide);
            panel.Row((2 * Gap) + y)[Margin + x] =
                gaps[y][x].R > 0 && IsOnHatch(x, y) ? Hatch : Shade(table[y][x]).ToVector4(1);
        }

        for (int angle = 0; angle <= 90; angle += 30)
        {
            Label(Invariant($"{angle}"), Margin + (SliceSide * angle / 90), SliceSide + (4 * Gap));
            Label(Invariant($"{angle}"), Margin - (2 * Gap), (2 * Gap) + (SliceSide * (90 - angle) / 90));
        }

        Label("theta h", Margin + (SliceSide / 2), SliceSide + (6 * Gap));
        Label("theta d", Margin / 2, (2 * Gap) + (SliceSide / 2));
        return panel;
    }

    private float Share(float ofPeak) =>
        Math.Clamp(float.MaxNumber(IsLog ? 1 + (MathF.Log10(ofPeak) / Decades) : ofPeak, 0), 0, 1);
}
