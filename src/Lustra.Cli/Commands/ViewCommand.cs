using System.ComponentModel;
using System.Diagnostics;
using Lustra.Cli.Viewer;

namespace Lustra.Cli.Commands;

internal static class ViewCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string[]> materials = new("MATERIAL")
        {
            Description = Flags.MaterialsHelp,
            Arity = ArgumentArity.ZeroOrMore,
        };
        Option<string> mesh = Flags.Path("--mesh", "MESH", "A mesh to start with");
        Option<string> environment = Flags.Path("--env", "IMAGE", "An environment to start with");
        Option<int?> port = Flags.Whole("--port", "The port on 127.0.0.1 [default: any free one]", 0, 65535);
        Option<bool> noOpen = Flags.Switch("--no-open", "Print the address, and leave the browser alone");
        Option<int?> threads = Flags.Threads();
        var command = new Command("view", "Look at, compare and edit materials in the browser")
        {
            materials,
            mesh,
            environment,
            port,
            noOpen,
            threads,
        };
        Array.ForEach([.. AssetFlags.ForMesh(), .. AssetFlags.ForEnvironment()], command.Add);
        command.SetAction(parsed =>
        {
            // Without its page the viewer fails here, before any material is loaded.
            _ = ViewerServer.PageFile("viewer.html");
            var assets = new AssetStore();
            Load(parsed, parsed.GetValue(materials) ?? [], terminal).ForEach(one => assets.Keep(one));
            if (parsed.LoadMesh(parsed.GetValue(mesh), terminal) is { } shape)
            {
                assets.Keep(Path.GetFileName(parsed.GetValue(mesh)!), shape);
            }

            if (parsed.LoadEnvironment(parsed.GetValue(environment), terminal) is { } sky)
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
                OpenBrowser(terminal, server.Address);
            }

            server.WaitForShutdown();
        });
        return command;
    }

    // A bad file that was named stops the command. One in a folder does not keep the others from being seen.
    private static List<Material> Load(ParseResult parsed, string[] texts, Terminal terminal)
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

    private static void OpenBrowser(Terminal terminal, string address)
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
