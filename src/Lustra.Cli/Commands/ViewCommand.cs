using System.ComponentModel;
using System.Diagnostics;
using Lustra.Cli.Viewer;

namespace Lustra.Cli.Commands;

internal sealed class ViewCommand(Command command, Terminal terminal) : ICommand
{
    private readonly Argument<string[]> materials = command.Added(new Argument<string[]>("MATERIAL")
    {
        Description = Flags.MaterialsHelp,
        Arity = ArgumentArity.ZeroOrMore,
    });
    private readonly Option<string> mesh = command.Path("--mesh", "MESH", "A mesh to start with");
    private readonly Option<string> environment = command.Path("--env", "IMAGE", "An environment to start with");
    private readonly Option<int?> port = command.Whole(
        "--port",
        "The port on 127.0.0.1 [default: any free one]",
        0,
        65535
    );
    private readonly Option<bool> noOpen = command.Switch(
        "--no-open",
        "Print the address, and leave the browser alone"
    );
    private readonly Option<int?> threads = command.Threads();
    private readonly MeshFlags meshes = new(command);
    private readonly EnvironmentFlags skies = new(command);

    public string Summary => "Look at, compare and edit materials in the browser";

    public int Run(ParseResult parsed)
    {
        // Without its page the viewer fails here, before any material is loaded.
        _ = ViewerServer.PageFile("viewer.html");
        var assets = new AssetStore();

        // A material that was scaled has no JSON, and so is never taken apart and read again.
        LoadOptions options = parsed.ReadLoadOptions() is { Scale: 1 } given ? given : new();
        Load(parsed, parsed.GetValue(materials) ?? []).ForEach(one => assets.Keep(one, options));
        if (meshes.Load(parsed, parsed.GetValue(mesh), terminal) is { } shape)
        {
            assets.Keep(Path.GetFileName(parsed.GetValue(mesh)!), shape);
        }

        if (skies.Load(parsed, parsed.GetValue(environment), terminal) is { } sky)
        {
            assets.Keep(Path.GetFileName(parsed.GetValue(environment)!), sky);
        }

        using var server = new ViewerServer(assets, parsed.GetValue(port) ?? 0, parsed.GetValue(threads) ?? 0);
        terminal.Status?.Stop();
        terminal.Print(server.Address);
        terminal.Out.Flush();
        terminal.Error.WriteLine("The viewer is running. Ctrl-C stops it.");
        if (!parsed.GetValue(noOpen))
        {
            OpenBrowser(server.Address);
        }

        server.WaitForShutdown();
        return Terminal.Done;
    }

    // A bad file that was named stops the command. One in a folder does not keep the others from being seen.
    private List<Material> Load(ParseResult parsed, string[] texts)
    {
        string[] all = MaterialFolders.Expand(parsed, texts);
        List<Material> loaded = [.. parsed.LoadMaterials([.. all.Where(texts.Contains)], terminal)];
        List<string> failures = [];
        foreach (string path in all.Except(texts))
        {
            try
            {
                loaded.Add(parsed.LoadMaterial(path, terminal));
            }
            catch (LustraException e)
            {
                failures.Add(e.Diagnostic.WithFlags());
            }
        }

        if (loaded.Count == 0 && failures is [var first, ..])
        {
            throw new LustraException(first);
        }

        failures.ForEach(failure => terminal.Warn($"not opened: {failure}"));
        return loaded;
    }

    private void OpenBrowser(string address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            terminal.Warn("no browser could be started. Open the address above in one.");
        }
    }
}
