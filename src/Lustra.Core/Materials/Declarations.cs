using Lustra.Reflectance.Models;

namespace Lustra.Materials;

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

    /// <summary>
    /// What it takes: a <c>number</c> or a <c>color</c>, either of which may be a map; a <c>choice</c> of words; a
    /// <c>flag</c>; an <c>image</c>; a <c>term</c> from a catalogue; or a <c>list</c> of such terms with weights.
    /// </summary>
    public string Kind => parameter.Kind;

    /// <summary>One line about it.</summary>
    public string Summary => parameter.Summary;

    /// <summary>A float, an <see cref="Rgb"/>, a bool or a string, by its kind; null for an image.</summary>
    public object? Default =>
        parameter switch
        {
            NumberParameter number => number.Default,
            ColorParameter color => color.IsOptional ? null : color.Default,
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
        [.. (parameter as ChoiceParameter)?.Choices ?? Terms?.List().Select(entry => entry.Name) ?? []];

    /// <summary>The name of the catalogue from which a term or the items of a list come.</summary>
    public string? Catalog => ModelCatalog.WithTerms.FirstOrDefault(entry => entry.Catalog == Terms).Name;

    /// <summary>The weight that each item of a list takes.</summary>
    public ParameterDeclaration? Weight => parameter is ListParameter list ? new(list.Weight) : null;

    private Catalog? Terms => (parameter as TermParameter)?.Catalog;

    private RangeParameter? Range => parameter as RangeParameter;
}
