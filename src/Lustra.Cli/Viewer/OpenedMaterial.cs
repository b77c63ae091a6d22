using System.Text.Json.Nodes;

namespace Lustra.Cli.Viewer;

/// <summary>A material as it was opened, and any finish apart from its base, as the page draws it itself.</summary>
/// <param name="Whole">With any finish.</param>
/// <param name="Base">Without it.</param>
/// <param name="Finish">The finish's parameters but the base, by their declared names; null if there is none.</param>
internal sealed record OpenedMaterial(Material Whole, Material Base, JsonObject? Finish = null)
{
    /// <summary>The file, if it was dropped and so is nowhere on disk.</summary>
    public byte[]? Upload { get; init; }

    /// <summary>What a finish over it calls its base.</summary>
    public string BaseLabel { get; init; } = FinishTree.LabelOf(Base.Label);

    /// <summary>The options are those that the material was loaded with.</summary>
    public static OpenedMaterial Of(Material whole, LoadOptions? options = null)
    {
        if (whole.ToJson() is not { } tree || FinishTree.Split(tree) is not var (source, finish))
        {
            return new(whole, whole);
        }

        options = (options ?? new()) with { Folder = whole.Folder, AllowedFiles = whole.Files };

        // An inline finish has no name of its own.
        string name = whole.Name == FinishTree.ModelName ? FinishTree.NameOf(source) ?? whole.Name : whole.Name;
        return new(whole, Material.FromJson(source, name, options), finish) { BaseLabel = FinishTree.LabelOf(source) };
    }
}
