using System.Text.Json.Nodes;
using Lustra.Reflectance.Models;

namespace Lustra.Materials;

/// <summary>
/// An analytic model or a term, by its name, with the parameters that differ from their defaults:
/// <c>new Model("ggx") { ["alpha"] = 0.1f, ["f0"] = new Rgb(1, 0.8f, 0.3f) }.Build()</c>.
/// </summary>
/// <param name="name">That of an entry in <see cref="Catalogs"/>.</param>
public sealed class Model(string name)
{
    private const int MaxDepth = 16;

    private readonly OrderedDictionary<string, ParameterValue> values = [];

    /// <summary>
    /// The models, and then the terms of each kind. A catalogue has a name, such as <c>distributions</c>; says what one
    /// entry is called; and has the key by which material JSON names an entry.
    /// </summary>
    public static IReadOnlyList<(
        string Name,
        string Kind,
        string Key,
        IReadOnlyList<ModelDeclaration> Entries
    )> Catalogs =>
        field ??=
        [
            .. from entry in ModelCatalog.WithTerms
            let declarations = entry.Catalog.List().Select(definition => new ModelDeclaration(definition)).ToList()
            select (entry.Name, entry.Catalog.Kind, entry.Catalog.Key, declarations.AsReadOnly()),
        ];

    /// <summary>The materials that need no file, each with its inline model and the source of its numbers.</summary>
    public static IReadOnlyList<(string Name, string Summary, string Model, string Credit)> Presets { get; } =
    [.. Materials.Presets.All.Select(preset => (preset.Name, preset.Summary, preset.Model, preset.Credit))];

    /// <summary>The name of the model or term.</summary>
    public string Name { get; } = name ?? throw new ArgumentNullException(nameof(name));

    /// <summary>
    /// A parameter by its name; null leaves it at its default. An item of a list takes its weight so too.
    /// </summary>
    public ParameterValue? this[string parameter]
    {
        get => values.GetValueOrDefault(parameter);
        set
        {
            if (value is null)
            {
                values.Remove(parameter);
            }
            else
            {
                values[parameter] = value;
            }
        }
    }

    /// <summary>Perfectly matte.</summary>
    public static Model Lambert(ParameterValue albedo) => new("lambert") { ["albedo"] = albedo };

    /// <summary>
    /// A GGX lobe with Smith's height-correlated shadowing and Schlick's Fresnel term, over an optional Lambert base.
    /// </summary>
    public static Model Ggx(ParameterValue f0, ParameterValue alpha, ParameterValue? diffuse = null) =>
        new("ggx")
        {
            ["f0"] = f0,
            ["alpha"] = alpha,
            ["rd"] = diffuse,
        };

    /// <summary>The material of glTF and most engines.</summary>
    public static Model MetallicRoughness(
        ParameterValue baseColor,
        ParameterValue metallic,
        ParameterValue roughness
    ) =>
        new("metallic-roughness")
        {
            ["base-color"] = baseColor,
            ["metallic"] = metallic,
            ["roughness"] = roughness,
        };

    /// <summary>The declaration of a model, in any letter case; null if there is none of this name.</summary>
    public static ModelDeclaration? Find(string name) =>
        Catalogs[0].Entries.FirstOrDefault(entry => Names.Match(entry.Name, name));

    /// <summary>The JSON Schema of material files.</summary>
    public static JsonObject JsonSchema() => MaterialSchema.Create();

    /// <summary>Checks every value against its declaration, and makes the material.</summary>
    /// <exception cref="LustraException">
    /// A name is unknown, or a value is of the wrong kind or out of range.
    /// </exception>
    public Material Build(LoadOptions? options = null) =>
        MaterialLoader.Run(options ?? new(), isFromMemory: false, loader =>
            loader.Load(ToJson(ModelCatalog.All, loader, depth: 0), Name, options?.Folder ?? "")
        );

    // Names that are unknown are passed on, for the binder to report.
    private JsonObject ToJson(Catalog catalog, MaterialLoader loader, int depth)
    {
        if (depth > MaxDepth)
        {
            Phrase problem = $"models lie more than {MaxDepth} deep. Check that none holds itself.";
            throw new LustraException(Code.TooLarge, Name, problem);
        }

        JsonObject json = new() { [catalog.Key] = Name };
        foreach (var (key, value) in values)
        {
            Catalog inner = (catalog.Find(Name)?.Find(key) as TermParameter)?.Catalog ?? catalog;
            json[key] = value.Value switch
            {
                double number => Number(key, number),
                double[] color => new JsonArray([.. color.Select(channel => Number(key, channel))]),
                bool flag => flag,
                string text => text,
                Model term => term.ToJson(inner, loader, depth + 1),
                Model[] items => new JsonArray([.. items.Select(item => item.ToJson(inner, loader, depth + 1))]),
                var other => Placeholder(other, loader),
            };
        }

        return json;
    }

    private JsonNode Number(string key, double number) =>
        double.IsFinite(number)
            ? number
            : throw new LustraException(Code.BadModel, Name, $"'{key}' is not finite. Give it a number.");

    private static JsonNode Placeholder(object value, MaterialLoader loader)
    {
        JsonNode node = value is Image ? "an image" : "a material";
        loader.InMemory[node] = value;
        return node;
    }
}
