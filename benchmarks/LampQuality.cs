using Lustra.Capture.Flat.Lamps;
using Lustra.Imaging;
using Lustra.Tests.Support.Flat;

namespace Lustra.Benchmarks;

/// <summary>Spoils the files of lights of real domes, and counts what becomes of them.</summary>
internal static class LampQuality
{
    private const int Draws = 6;

    private static readonly string[] Faults =
    [
        "sound",
        "shifted",
        "reversed",
        "sorted as text",
        "two swapped",
        "shuffled",
        "y down",
        "x and y swapped",
    ];

    private enum Outcome
    {
        Right,
        Refused,
        Wrong,
    }

    public static void Run()
    {
        var domes = Enumerable.Range(6, 5).Select(number => Read($"flat/rti-{number}/dirs.lp")).ToArray();
        var random = new Random(0);
        (Raster Photo, Vector3 Lamp)[] Some((Raster, Vector3)[] dome, int count) =>
            [.. dome.Index().OrderBy(_ => random.Next()).Take(count).OrderBy(one => one.Index).Select(one => one.Item)];

        var columns = Array.ConvertAll([48, 20, 12, 8], count =>
            domes.SelectMany(dome => Enumerable.Repeat(count, count < 48 ? Draws : 1), Some).ToArray()
        );
        Bench.Paragraph(
            $"""
            The files of lights of `rti-6` to `rti-10`, whole and in {Draws} random subsets each, with a fault put in. A
            cell counts the files that were read right, those that were refused, and those that were read wrong, which
            means that a lamp is more than 25 degrees off.
            """
        );
        Bench.Table(
            "the file's rows | 48 lamps | 20 lamps | 12 lamps | 8 lamps",
            from fault in Faults
            let cells = columns.Select(sets => Tally([.. sets.Select(set => Try(set, fault))]))
            select $"{fault} | {string.Join(" | ", cells)}"
        );
    }

    private static string Tally(Outcome[] outcomes) =>
        string.Join(", ", Enum.GetValues<Outcome>().Select(kind => outcomes.Count(one => one == kind)));

    private static (Raster Photo, Vector3 Lamp)[] Read(string list) =>
        Array.ConvertAll(RealSets.Rows(Bench.Data(list)), row =>
        {
            using var photo = new Photograph(Files.InputFile.Read(row.Path), isLinear: null);
            return (LampEvidence.Thumbnail(photo, ball: null), Vector3.Normalize(row.Light));
        });

    private static Outcome Try((Raster Photo, Vector3 Lamp)[] set, string fault)
    {
        Vector3[] rows = LampShoot.Spoiled([.. set.Select(one => one.Lamp)], fault);
        LampMatch match = LampMatch.Of(
            [.. set.Select(one => one.Photo)],
            [.. set.Select(_ => true)],
            rows,
            RowOrders.Of([.. set.Select((_, i) => $"{i}.jpg")]),
            threads: 0
        );
        Vector3 Read(int row) => LampReading.Turned(rows[row], match.Axes);

        float worst = set.Zip(match.Rows, (one, row) => Vector3.Dot(one.Lamp, Read(row))).Min();
        return match.Doubt != LampDoubt.None ? Outcome.Refused
            : worst > (fault == "sound" ? 0.9999 : double.CosPi(25 / 180.0)) ? Outcome.Right
            : Outcome.Wrong;
    }
}
