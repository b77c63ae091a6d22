using System.Diagnostics;

namespace Lustra.Benchmarks;

/// <summary>Timing, and printing as Markdown.</summary>
internal static class Bench
{
    private const int Columns = 120;

    public static string Data(string relative) =>
        Path.Combine(Environment.GetEnvironmentVariable("LUSTRA_DATA") ?? "", relative);

    /// <summary>
    /// Each job's least time in seconds. The jobs take turns, so that a slow spell of the machine hits them all alike.
    /// </summary>
    public static double[] Race(int rounds, params Action[] jobs)
    {
        double[] best = Array.ConvertAll(jobs, _ => double.MaxValue);
        for (int round = 0; round < rounds; round++)
        {
            for (int i = 0; i < jobs.Length; i++)
            {
                long start = Stopwatch.GetTimestamp();
                jobs[i]();
                best[i] = Math.Min(best[i], Stopwatch.GetElapsedTime(start).TotalSeconds);
            }
        }

        return best;
    }

    /// <summary>Directions spread evenly over the upper hemisphere.</summary>
    public static Vector3[] RandomDirections(int count, int seed)
    {
        var random = new Random(seed);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    Directions.FromDegrees(180 * double.AcosPi(random.NextDouble()), 360 * random.NextDouble())
                ),
        ];
    }

    public static void Section(string title, string method)
    {
        Console.WriteLine($"\n## {title}");
        Paragraph(method);
    }

    /// <summary>Prints text after a blank line, wrapped as the manual is.</summary>
    public static void Paragraph(string text)
    {
        foreach (string paragraph in text.Split("\n\n"))
        {
            List<string> lines = [""];
            foreach (string word in paragraph.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries))
            {
                if (lines.Count == 1 || lines[^1].Length + 1 + word.Length > Columns)
                {
                    lines.Add(word);
                }
                else
                {
                    lines[^1] += $" {word}";
                }
            }

            lines.ForEach(Console.WriteLine);
        }
    }

    public static void Table(string header, IEnumerable<string> rows)
    {
        Console.WriteLine($"\n| {header} |\n|---|{string.Concat(Enumerable.Repeat("--:|", header.Count('|'.Equals)))}");
        foreach (string row in rows)
        {
            Console.WriteLine($"| {row} |");
        }
    }
}
