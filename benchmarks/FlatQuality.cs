using Lustra.Capture.Flat;
using Lustra.Tests.Support.Flat;

namespace Lustra.Benchmarks;

/// <summary>Scores written maps with a renderer that shares no code with the capture.</summary>
internal static class FlatQuality
{
    private static readonly string[] MapSets = ["factory_wall", "metal_plate_02"];

    public static void Run()
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("lustra-");
        string Fresh() => Directory.CreateDirectory(Path.Combine(scratch.FullName, $"{Guid.NewGuid()}")).FullName;

        string Capture(string folder, FlatOptions? options = null)
        {
            string maps = Fresh();
            FlatCapture.Run(folder, options).Maps.Save(maps);
            return maps;
        }

        Bench.Section(
            "Flat capture",
            "Scores are in dB on the photographs' 8-bit scale, after one gain for each, from the written maps. "
                + "Rendered photographs have shot noise and clipping."
        );
        TwoShotTables(Fresh, folder => Capture(folder));
        StackTables(Capture);
        Bench.Paragraph("Median errors of the maps, from rendered photographs:");
        Bench.Table(
            "way of shooting | material | error of the normal, degrees | error of the roughness | error of the base "
                + "colour",
            from one in ((string Way, string? Name)[])
                [("markers", null), ("screen", null), ("screen", MapSets[1]), ("screen", MapSets[0])]
            let truth = one.Name is null ? Swatch.Tiles : Swatch.Read(Bench.Data($"maps/{one.Name}"), 256)
            let maps = one.Way == "markers"
                ? Capture(new HandHeld(truth, 1600, 1200).Save(Fresh()))
                : Capture(new MonitorStudio(truth, 64).Save(Fresh(), Fresh()), new() { Width = 10 })
            let errors = MapErrors.Of(truth, maps)
            select $"{one.Way} | {one.Name ?? "glossy, matte and gold tiles"} | {errors.Degrees:F1} | "
                + $"{100 * errors.Roughness:F0}% | {100 * errors.Color:F0}%"
        );

        string handHeld = new HandHeld(Swatch.Read(Bench.Data($"maps/{MapSets[1]}")), 4000, 3000).Save(Fresh());
        Bench.Paragraph("The whole command, from nine photographs:");
        Bench.Table(
            "photographs | size of the maps | seconds | peak MB",
            from run in ((string Title, string[] Source, int Size)[])
                [
                    ("`cards`", [Bench.Data("flat/cards"), "--width", "6.848"], 512),
                    ("`cards`", [Bench.Data("flat/cards"), "--width", "6.848"], 1024),
                    ("`cards`", [Bench.Data("flat/cards"), "--width", "6.848"], 2048),
                    ("hand-held JPEG of 12 megapixels", [handHeld], 1024),
                ]
            select $"{run.Title} | {run.Size} | "
                + Tool.Time(1, ["capture", .. run.Source, "--flat", "--size", $"{run.Size}", "-o", Fresh()])
        );
        scratch.Delete(recursive: true);
    }

    private static void TwoShotTables(Func<string> fresh, Func<string, string> capture)
    {
        Bench.Paragraph(
            "Two shots, rendered as JPEG of 512 pixels with a shift and a turn between them, and scored under six "
                + "new lights against the picture without flash as a Lambert texture:"
        );
        Bench.Table(
            "material | distance, in widths, which the files do not state | "
                + "share of the room's light from a window | score of the maps | score of the Lambert texture | "
                + "gain, dB",
            from name in MapSets
            from setting in ((float Distance, float Window)[])
                [(0.6f, 0.3f), (0.85f, 0), (0.85f, 0.7f), (1.3f, 0.3f), (2, 0.3f)]
            let swatch = Swatch.Read(Bench.Data($"maps/{name}"), 512)
            let scene = new TwoShots(swatch, 512, 512) { Distance = setting.Distance, Window = setting.Window }
            let score = scene.Score(Swatch.Read(capture(scene.Save(fresh()))), fresh())
            select $"{name} | {setting.Distance} | {setting.Window} | "
                + $"{score.Maps:F1} | {score.Lambert:F1} | {score.Maps - score.Lambert:F1}"
        );
        Bench.Paragraph(
            "Real photographs: the mean base colour of the four corners against that of the centre, each a fifth "
                + "of the sides, in the channel that differs most."
        );
        Bench.Table(
            "photographs | corners against centre",
            from name in (string[])["towel", "flash-only/fabric_yellow_input.jpg", "flash-only/plastic_red_input.jpg"]
            select $"`{name}` | {100 * RealSets.CentreAgainstCorners(capture(Bench.Data($"flat/{name}")), 0.2f):F1}%"
        );
    }

    private static void StackTables(Func<string, FlatOptions, string> capture)
    {
        static string[] Names(IEnumerable<(string Path, Vector3)> rows) =>
            [.. rows.Select(row => Path.GetFileName(row.Path))];

        string cards = Bench.Data("flat/cards");
        var rows = RealSets.Rows(Path.Combine(cards, "positions.csv"));
        Bench.Paragraph("The real flash photographs of `cards`, at 128 pixels:");
        Bench.Table(
            "photographs left out | score on those, dB",
            from pair in (int[][])
                [
                    [1, 6],
                    [0, 5],
                    [3, 4],
                    [2, 8],
                ]
            let hidden = Array.ConvertAll(pair, i => rows[i])
            let maps = capture(
                cards,
                new()
                {
                    Width = RealSets.CardsWidth,
                    Size = 128,
                    LeftOut = Names(hidden),
                }
            )
            let score = RealSets.FlashScore(Swatch.Read(maps), hidden, RealSets.CardsWidth)
            select $"{string.Join(", ", Names(hidden))} | {score:F1}"
        );
        Bench.Paragraph(
            "The real RTI sets with every sixth photograph left out, against Lambertian photometric stereo:"
        );
        Bench.Table(
            "photographs | score of the maps | score of photometric stereo | the maps, with one gain for all "
                + "photographs | stereo, with one gain for all",
            from name in (string[])["rti-7", "rti-10"]
            let lamps = RealSets.Rows(Bench.Data($"flat/{name}/dirs.lp"))
            let maps = Swatch.Read(
                capture(Bench.Data($"flat/{name}"), new() { LeftOut = Names(lamps.Where((_, i) => i % 6 == 5)) })
            )
            let each = RealSets.LampScores(maps, lamps, sharesGain: false)
            let all = RealSets.LampScores(maps, lamps, sharesGain: true)
            select $"`{name}` | {each.Maps:F1} | {each.Stereo:F1} | {all.Maps:F1} | {all.Stereo:F1}"
        );
    }
}
