using Lustra.Export;
using Lustra.Geometry;
using Lustra.Products;

namespace Lustra.Cli.Viewer;

/// <summary>A model as it was opened, which the page shows as a product or as one shape.</summary>
/// <param name="Product">Without any assignment, as each request states those in full.</param>
internal sealed record OpenedModel(Product Product)
{
    /// <summary>The one built-in mesh that has materials of its own.</summary>
    public const string BuiltInProduct = "headphones";

    private readonly Lazy<ExportResult> plain = new(() => Exporter.Export(Product, ExportTarget.Gltf));

    /// <summary>Those of the command line, which the page starts from.</summary>
    public PartChoice[] Choices { get; init; } = [];

    /// <summary>If it was dropped with other files, the folder of their copies, which no message should name.</summary>
    public string? DropFolder { get; init; }

    /// <summary>The product as one GLB in its own materials.</summary>
    public ExportResult Plain => Reading(() => plain.Value);

    public Mesh Shape => Reading(Product.ToMesh);

    /// <summary>A mesh without any is given a plain one as it is read, which does not count.</summary>
    public static bool HasOwnMaterials(string name, Product product) =>
        product.Files.Count == 0 && Mesh.BuiltInNames.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? product.Name == BuiltInProduct
            : product.Parts.Count(part => part.Kind == "material")
                > (FileNames.Extension(name) is ".gltf" or ".glb" || product.Files.Count > 1 ? 0 : 1);

    /// <summary>Why it cannot be shown as a product, such as each missing texture; none if it can.</summary>
    public Note[] FindObstacles()
    {
        try
        {
            _ = plain.Value;
            return [];
        }
        catch (LustraException e)
        {
            IEnumerable<Diagnostic> causes = Product.MissingFiles.DefaultIfEmpty(e.Diagnostic);
            return [.. causes.Select(cause => new Note(Note.Word(AsDropped(cause)), IsDecision: false))];
        }
    }

    public T Reading<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (LustraException e) when (DropFolder is not null)
        {
            throw new LustraException(AsDropped(e.Diagnostic), e);
        }
    }

    public Note[] NotesOf(IEnumerable<LustraWarning> warnings) =>
        [.. warnings.Select(warning => new Note(Note.Word(AsDropped(warning)), warning.IsDecision)).Distinct()];

    private Diagnostic AsDropped(Diagnostic diagnostic) =>
        DropFolder is null ? diagnostic : DroppedFolders.Without(DropFolder, diagnostic);
}
