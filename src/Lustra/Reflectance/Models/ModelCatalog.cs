using Lustra.Reflectance.Parameters;

namespace Lustra.Reflectance.Models;

/// <summary>Every model that users can name. A new one is a file in this folder and a line here.</summary>
internal static class ModelCatalog
{
    public static readonly Catalog All = new("model", "model", () =>
    [
        Lambert.Definition,
        AshikhminShirley.Definition,
    ]);
}
