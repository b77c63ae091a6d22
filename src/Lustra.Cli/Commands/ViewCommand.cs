using System.ComponentModel;
using System.Diagnostics;
using Lustra.Cli.Viewer;
using Lustra.Products;

namespace Lustra.Cli.Commands;

internal sealed class ViewCommand(Command command, Terminal terminal) : ICommand
{
    private readonly Argument<string[]> materials = command.Added(new Argument<string[]>("MATERIAL")
    {
        Description = Flags.MaterialsHelp,
        Arity = ArgumentArity.ZeroOrMore,
    });
    private readonly Option<string> mesh = command.Path("--mesh", "MODEL", "A product or a mesh to start with");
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
    private readonly ProductFlags products = new(command, hasVariants: true);
    private readonly EnvironmentFlags skies = new(command);

    public string Summary => "Look at, compare and edit materials and products in the browser";

    public int Run(ParseResult parsed)
    {
        // Without its page the viewer fails here, before any material is loaded.
        _ = ViewerServer.PageFile("viewer.html");
        var assets = new AssetStore();

        // A material that was scaled has no JSON, and so is never taken apart and read again.
        LoadOptions options = parsed.ReadLoadOptions() is { Scale: 1 } given ? given : new();
        var (texts, model) = Subjects(parsed);
        List<Material> named = Load(parsed, texts);
        Dictionary<Material, MaterialRef> kept = [];
        MaterialRef Keep(Material material) =>
            kept.GetValueOrDefault(material) ?? (kept[material] = RefOf(assets.Keep(material, options)));

        named.ForEach(one => Keep(one));
        if (model is null)
        {
            meshes.RefuseWithoutMesh(parsed);
        }
        else
        {
            KeepModel(parsed, model, named, assets, Keep);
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

    private static MaterialRef RefOf(Asset material) => new(material.Id, Finish: material.Finish);

    // A model may stand among the materials, as it may in their place for an export.
    private (string[] Materials, string? Model) Subjects(ParseResult parsed)
    {
        string[] texts = parsed.GetValue(materials) ?? [];
        string? given = parsed.GetValue(mesh),
            model = given ?? Array.Find(texts, Product.LooksLikeModel);
        if (model is null && products.IsAsked(parsed))
        {
            throw new LustraException("--assign and --variant name the parts of a model. Add --mesh.");
        }

        return (given is null ? Array.FindAll(texts, text => text != model) : texts, model);
    }

    private void KeepModel(
        ParseResult parsed,
        string path,
        List<Material> named,
        AssetStore assets,
        Func<Material, MaterialRef> keep
    )
    {
        string name = Path.GetFileName(path);
        Product product = meshes.LoadProduct(parsed, path, terminal),
            assigned = products.Apply(parsed, product, terminal);
        bool isAssigned = products.IsAsked(parsed);

        // As in an export, one material goes on all that is not assigned. Several are only there to be picked.
        assigned = isAssigned && named is [var rest] ? assigned.AssignRest(rest) : assigned;
        OpenedModel model = new(product)
        {
            Choices = [.. assigned.Assignments.Select(one => ChoiceOf(one.Variant, one.Part, one.Material))],
        };
        PartChoice ChoiceOf(string? variant, string? part, Material material) =>
            new(variant, part is null ? null : Listed(product, part), keep(material));

        if (isAssigned)
        {
            // Assignments cannot be seen on one shape, so what keeps the product from being shown stops the command.
            _ = model.Plain;
        }

        bool asProduct = isAssigned || (named.Count == 0 && OpenedModel.HasOwnMaterials(name, product));
        Asset item = assets.Keep(name, model, asProduct);
        Note[] unsaid = [.. item.Notes.Except(Note.Of(product.Warnings))];
        Array.ForEach(unsaid, note => terminal.Warn($"{path}: {note.Text}"));
        Array.ForEach(asProduct ? item.Obstacles : [], note => terminal.Warn($"shown as one shape: {note.Text}"));
    }

    // A part has other names besides, and one that only repeats another's primitives is not listed.
    private static string Listed(Product product, string name)
    {
        ProductPart part = product.GetPart(name);
        bool IsAlike(ProductPart other) => other.Primitives.ToHashSet().SetEquals(part.Primitives);
        return (product.Parts.Contains(part) ? part : product.Parts.First(IsAlike)).Name;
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
