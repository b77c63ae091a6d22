using System.Xml.Linq;

namespace Lustra.Benchmarks;

/// <summary>Runs the tests that take a sample of a data set on the whole of it.</summary>
internal static class Sweeps
{
    public static void Run()
    {
        Bench.Section(
            "Bounds over whole data sets",
            """
            These tests take a sample of the measured materials, the skies or an engine's releases. Here each runs on
            all of them, against the same bounds, and with every reference traced afresh.
            """
        );
        DirectoryInfo folder = Directory.CreateTempSubdirectory("lustra-sweeps-");
        string report = Path.Combine(folder.FullName, "sweeps.trx");
        var (code, output, errors) = Programs.Try(
            Programs.Repository,
            "dotnet",
            [
                .. "test tests --filter Sweep=Sample -e LUSTRA_SWEEP=1 -e".Split(' '),
                $"LUSTRA_DATA={Path.GetFullPath(Bench.Data("."))}",
                $"--logger=trx;LogFileName={report}",
            ]
        );
        if (code != 0)
        {
            Console.Error.WriteLine(output + errors);
            Environment.ExitCode = 1;
        }

        XDocument results = XDocument.Load(report);
        folder.Delete(recursive: true);
        Bench.Table(
            "test | cases | bounds",
            from result in results.Descendants()
            where result.Name.LocalName == "UnitTestResult"
            let test = string.Join('.', result.Attribute("testName")!.Value.Split('(')[0].Split('.')[^2..])
            group result.Attribute("outcome")!.Value by test into outcomes
            orderby outcomes.Key
            select $"`{outcomes.Key}` | {outcomes.Count()} | {Verdict(outcomes)}"
        );
    }

    private static string Verdict(IEnumerable<string> outcomes) =>
        outcomes.Contains("Failed") ? "**missed**"
        : outcomes.All(outcome => outcome == "Passed") ? "met"
        : "not run, for want of data or a tool";
}
