using Lustra.Reflectance.Models;
using Lustra.Reflectance.Parameters;

namespace Lustra.Materials;

/// <summary>What a parameter takes.</summary>
public enum ParameterKind
{
    /// <summary>A number, or a map.</summary>
    Number,

    /// <summary>A colour, a grey, or a map.</summary>
    Color,

    /// <summary>One of a few words.</summary>
    Choice,

    /// <summary>True or false.</summary>
    Flag,

    /// <summary>An image, which has no default.</summary>
    Image,

    /// <summary>An entry of a catalogue, with parameters of its own.</summary>
    Term,

    /// <summary>Several such entries, each with a weight.</summary>
    List,
}

/// <summary>The models, or the terms of one kind.</summary>
public sealed class DeclarationCatalog
{
    internal static readonly IReadOnlyList<DeclarationCatalog> All =
    [
        .. ModelCatalog.WithTerms.Select(entry => new DeclarationCatalog(entry.Name, entry.Catalog)),
    ];

    private DeclarationCatalog(string name, Catalog catalog)
    {
        (Name, Source) = (name, catalog);
        Entries = [.. catalog.List().Select(entry => new ModelDeclaration(entry))];
    }

    /// <summary>Its name in JSON, such as <c>distributions</c>.</summary>
    public string Name { get; }

    /// <summary>What one entry is called, such as "Fresnel term".</summary>
    public string Kind => Source.Kind;

    /// <summary>The field of a material's JSON that names an entry.</summary>
    public string Key => Source.Key;

    /// <summary>What it holds.</summary>
    public IReadOnlyList<ModelDeclaration> Entries { get; }

    internal Catalog Source { get; }
}

/// <summary>A model or a term: what it is, where it is from, and its parameters.</summary>
public sealed class ModelDeclaration
{
    private readonly Definition definition;

    internal ModelDeclaration(Definition definition)
    {
        this.definition = definition;
        Parameters = [.. definition.Parameters.Select(parameter => new ParameterDeclaration(parameter))];
    }

    /// <summary>What a <see cref="Model"/> names it by.</summary>
    public string Name => definition.Name;

    /// <summary>One line about it.</summary>
    public string Summary => definition.Summary;

    /// <summary>Its paper; may be empty.</summary>
    public string Citation => definition.Citation;

    /// <summary>What its roughness means, since no two papers agree; empty if it has none.</summary>
    public string Roughness => definition.Roughness;

    /// <summary>Its parameters.</summary>
    public IReadOnlyList<ParameterDeclaration> Parameters { get; }
}

/// <summary>
/// One parameter, with all that a slider or a search needs. What does not apply to its kind is null or empty.
/// </summary>
public sealed class ParameterDeclaration
{
    private readonly Parameter parameter;

    internal ParameterDeclaration(Parameter parameter) => this.parameter = parameter;

    /// <summary>What a <see cref="Model"/> names it by.</summary>
    public string Name => parameter.Name;

    /// <summary>What it takes.</summary>
    public ParameterKind Kind => Enum.Parse<ParameterKind>(parameter.Kind, ignoreCase: true);

    /// <summary>One line about it.</summary>
    public string Summary => parameter.Summary;

    /// <summary>A float, an <see cref="Rgb"/>, a bool or a string, by its kind; null for an image.</summary>
    public object? Default =>
        parameter switch
        {
            NumberParameter number => number.Default,
            ColorParameter color => color.Default,
            FlagParameter => false,
            ImageParameter => null,
            _ => parameter.DefaultText,
        };

    /// <summary>The default, as it is written inline.</summary>
    public string DefaultText => parameter.DefaultText;

    /// <summary>The values that it takes, in words.</summary>
    public string RangeText => parameter.RangeText;

    /// <summary>The least value of a number, or of a colour's channel.</summary>
    public double? Min => Range?.Min;

    /// <summary>The greatest.</summary>
    public double? Max => Range?.Max;

    /// <summary>Empty for a pure number.</summary>
    public string Unit => Range?.Unit ?? "";

    /// <summary>Whether equal ratios look like equal steps, so that a slider should work on the logarithm.</summary>
    public bool IsLogarithmic => Range?.IsLogarithmic == true;

    /// <summary>Another parameter whose value this one takes when it is not given.</summary>
    public string? Follows => (parameter as NumberParameter)?.Follows?.Name;

    /// <summary>The words of a choice, or the names in a term's catalogue.</summary>
    public IReadOnlyList<string> Choices =>
        [.. (parameter as ChoiceParameter)?.Choices ?? Catalog?.Entries.Select(entry => entry.Name) ?? []];

    /// <summary>Where a term or the items of a list come from.</summary>
    public DeclarationCatalog? Catalog =>
        DeclarationCatalog.All.FirstOrDefault(catalog => catalog.Source == (parameter as TermParameter)?.Catalog);

    /// <summary>The weight that each item of a list takes.</summary>
    public ParameterDeclaration? Weight => parameter is ListParameter list ? new(list.Weight) : null;

    private RangeParameter? Range => parameter as RangeParameter;
}
