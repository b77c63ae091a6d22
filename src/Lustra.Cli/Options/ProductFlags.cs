using Lustra.Products;

namespace Lustra.Cli.Options;

/// <summary>The options that give materials to the parts of a model.</summary>
internal sealed class ProductFlags
{
    public const string MaterialHelp = "With --mesh, it goes on all that --assign does not name, and may be left out";

    private const string AssignShape = "PART=MATERIAL",
        VariantShape = $"NAME:{AssignShape}";

    private readonly Option<string[]> assign;
    private readonly Option<string[]>? variants;

    public ProductFlags(Command command, bool hasVariants)
    {
        assign = command.Repeated(
            "--assign",
            AssignShape,
            "Give a material to a part of the model; 'lustra info MODEL' lists the parts",
            text => IsPair(text) ? text : throw new FormatException(AssignShape)
        );
        assign.AllowMultipleArgumentsPerToken = true;
        variants = hasVariants
            ? command.Repeated("--variant", VariantShape, "The same, in a variant of that name", Variant)
            : null;
        variants?.AllowMultipleArgumentsPerToken = true;
    }

    private Option[] All => variants is null ? [assign] : [assign, variants];

    public bool IsAsked(ParseResult parsed) => parsed.Given(All).Length > 0;

    /// <summary>
    /// The material and the model, of which at least one is named. A model may stand in the material's place.
    /// </summary>
    public (string? Material, string? Model) Subjects(
        ParseResult parsed,
        string? material,
        string? mesh,
        params Option[] needingMesh
    )
    {
        (material, mesh) =
            mesh is null && material is not null && Product.LooksLikeModel(material)
                ? (null, material)
                : (material, mesh);
        if (mesh is null)
        {
            parsed.RefuseWithout("--mesh", [.. All, .. needingMesh]);
        }

        return (material ?? mesh) is null
            ? throw new LustraException(
                $"Name a MATERIAL, or a model with --mesh. See 'lustra {parsed.CommandResult.Command.Name} --help'."
            )
            : (material, mesh);
    }

    /// <summary>Every part's name is checked before any material is loaded, and each material is loaded once.</summary>
    public Product Apply(ParseResult parsed, Product product, Terminal terminal)
    {
        IEnumerable<string> inVariants = variants is null ? [] : parsed.GetValue(variants) ?? [];
        (string? Variant, (string Part, string Material) Pair)[] asked =
        [
            .. from text in parsed.GetValue(assign) ?? [] select ((string?)null, Split(text, product)),
            .. from text in inVariants let words = text.Split(':', 2) select (words[0], Split(words[1], product)),
        ];
        string[] texts = [.. asked.Select(one => one.Pair.Material).Distinct()];
        Array.ForEach(asked, one => product.GetPart(one.Pair.Part));
        Material[] materials = parsed.LoadMaterials(texts, terminal);
        return asked.Aggregate(product, (sofar, one) =>
            sofar.Assign(one.Pair.Part, materials[Array.IndexOf(texts, one.Pair.Material)], one.Variant)
        );
    }

    private static bool IsPair(string text) => text.IndexOf('=') > 0 && !text.EndsWith('=');

    private static string Variant(string text) =>
        text.Split(':', 2) is [[_, ..] name, var rest] && !name.Contains('=') && IsPair(rest)
            ? text
            : throw new FormatException(VariantShape);

    // Both sides may hold an equals sign, so the model's own names decide.
    private static (string Part, string Material) Split(string text, Product product)
    {
        int[] signs = [.. text.Index().Where(one => one.Item == '=').Select(one => one.Index)];
        int sign = signs.LastOrDefault(at => product.HasPart(text[..at]), signs[0]);
        return (text[..sign], text[(sign + 1)..]);
    }
}
