using System.Text.Json.Nodes;
using Lustra.Cli.Batches;

namespace Lustra.Cli.Commands;

/// <summary>What a command tells of each material of a folder. Like a batch, it goes on past a bad one.</summary>
internal sealed class FolderReport(Terminal terminal, bool isJson)
{
    private readonly JsonArray items = [];
    private readonly List<string> failures = [];

    /// <summary>Adds an item with the fields that name it, and those that <paramref name="work"/> finds.</summary>
    public void Add(JsonObject item, Func<JsonObject> work)
    {
        items.Add((JsonNode)item);
        try
        {
            foreach (var (field, value) in work())
            {
                item[field] = value?.DeepClone();
            }

            item["error"] = null;
        }
        catch (LustraException e)
        {
            failures.Add(e.Diagnostic.WithFlags());
            item["error"] = failures[^1];
        }

        terminal.Out.Flush();

        // Left to itself, the collector lets the large tables of many items pile up.
        GC.Collect();
    }

    /// <summary>Returns the exit code.</summary>
    public int Finish()
    {
        if (isJson)
        {
            terminal.Print(new JsonObject { ["items"] = items });
        }

        return BatchReport.Failures([.. failures], items.Count, terminal);
    }
}
