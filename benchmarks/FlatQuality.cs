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
        RealTable();
        FlashQuality.Run(Fresh, Capture);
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
        LampQuality.Run();
        scratch.Delete(recursive: true);
    }

    private static void RealTable()
    {
        static IEnumerable<string> Files(string folder) =>
            Directory
                .GetFiles(Bench.Data($"flat/{folder}"))
                .Order()
                .Select(path => $"{folder}/{Path.GetFileName(path)}");

        Bench.Paragraph("Every real capture, with the scores that the command prints for what it held out:");
        Bench.Table(
            "photographs | score of the maps | score of a plain texture | score of the sphere sets | maps that are "
                + "not determined",
            from name in (string[])
                [
                    .. Enumerable.Range(6, 5).Select(i => $"rti-{i}"),
                    "cards",
                    "towel",
                    .. Files("flash-only"),
                    .. Files("flash-gloss"),
                ]
            let result = FlatCapture.Run(
                Bench.Data($"flat/{name}"),
                new() { Width = name == "cards" ? RealSets.CardsWidth : null }
            )
            select $"`{name}` | {result.HeldOutScore:F1} | {result.TextureScore:F1} | {result.SetScore:F1} | "
                + string.Join(", ", result.Undetermined.Select(open => open.Map).DefaultIfEmpty("none"))
        );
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
