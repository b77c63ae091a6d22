using System.Text.Json.Nodes;
using Lustra.Products;

namespace Lustra.Cli.Commands;

/// <summary>What <c>lustra info</c> tells of a model.</summary>
internal static class ProductListing
{
    public static void Print(Product product, string text, bool isJson, Terminal terminal)
    {
        string[] missing = [.. product.MissingFiles.Select(problem => problem.WithFlags())];
        terminal.Warn(product.Warnings, $"{text}: ");
        Array.ForEach(missing, terminal.Warn);
        if (isJson)
        {
            terminal.Print(ToJson(product, missing));
            return;
        }

        string variants = string.Join(", ", product.Variants);
        terminal.PrintTable([
            ["name", product.Name],
            ["triangles", $"{product.TriangleCount}"],
            ["variants", variants.Length > 0 ? variants : "none"],
        ]);
        terminal.Print("");
        terminal.PrintTable([
            ["part", "kind", "triangles", "made of"],
            .. product.Parts.Select(part => new[] { part.Name, part.Kind, $"{part.Triangles}", part.Description }),
        ]);
    }

    private static JsonObject ToJson(Product product, string[] missing) =>
        new()
        {
            ["name"] = product.Name,
            ["kind"] = "product",
            ["triangles"] = product.TriangleCount,
            ["variants"] = product.Variants.ToJsonArray(name => name),
            ["parts"] = product.Parts.ToJsonArray(part => new JsonObject
            {
                ["name"] = part.Name,
                ["kind"] = part.Kind,
                ["triangles"] = part.Triangles,
                ["description"] = part.Description,
            }),
            ["warnings"] = product
                .Warnings.Select(warning => warning.WithFlags())
                .Concat(missing)
                .ToJsonArray(line => line),
        };
}
