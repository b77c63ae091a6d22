using System.Text.Json.Nodes;

namespace Lustra.Cli.Batches;

/// <summary>Prints the result of a batch, and returns the exit code.</summary>
internal static class BatchReport
{
    public static int Finished(ItemResult[] results, Terminal terminal, bool isJson)
    {
        if (isJson)
        {
            terminal.Print(new JsonObject { ["items"] = results.ToJsonArray(Describe) });
        }

        return Failures([.. results.Select(result => result.Failure).OfType<string>()], results.Length, terminal);
    }

    public static int Failures(string[] failures, int count, Terminal terminal)
    {
        if (failures.Length == 0)
        {
            return Terminal.Done;
        }

        terminal.Fail($"{failures.Length} of {count} failed:");
        Array.ForEach(failures, failure => terminal.Fail(failure));
        return Terminal.SomeFailed;
    }

    private static JsonObject Describe(ItemResult result) =>
        new()
        {
            ["input"] = result.Item.Input,
            ["output"] = result.Item.Output,
            ["psnr"] = result.Outcome?.Score,
            ["turnedPsnr"] = result.Outcome?.TurnedScore,
            ["unchanged"] = result.WasFinished,
            ["error"] = result.Failure,
        };
}
