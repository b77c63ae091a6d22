using System.Text.Json.Nodes;
using Lustra.Reflectance.Models;

namespace Lustra.Fitting;

/// <summary>What to fit, and how.</summary>
public sealed record FitOptions
{
    /// <summary>The greatest <see cref="Lobes"/>.</summary>
    public static int MaxLobes => 3;

    /// <summary>
    /// A model such as <c>ggx</c>, a mix such as <c>lambert+microfacet:distribution=beckmann</c>, or <c>best</c> to try
    /// them all. A parameter that is given is held.
    /// </summary>
    public string Model { get; init; } = "ggx";

    /// <summary>How many specular lobes; for <c>best</c>, the most.</summary>
    public int Lobes { get; init; } = 1;

    /// <summary>What is minimised.</summary>
    public FitLoss Loss { get; init; }

    /// <summary>Picks the starting points. One seed gives one result on any number of threads.</summary>
    public int Seed { get; init; }

    /// <summary>How many threads to use; 0 is one a core.</summary>
    public int Threads { get; init; }

    /// <summary>Stands for <see cref="Model"/> where a material needs a name.</summary>
    internal const string ModelLabel = "the model to fit";

    internal bool TriesAll => Model.Trim().Equals("best", StringComparison.OrdinalIgnoreCase);

    /// <summary>Fails now if the options name nothing that can be fitted.</summary>
    /// <exception cref="LustraException">
    /// The model is unknown or cannot be fitted, or the lobes are out of range.
    /// </exception>
    public void Validate()
    {
        if (Lobes < 1 || Lobes > MaxLobes)
        {
            throw new LustraException(Code.BadOption, $"{FitOption.Lobes} is {Lobes}. Use from 1 to {MaxLobes}.");
        }

        if (TriesAll)
        {
            return;
        }

        try
        {
            JsonObject template = Templates.Create(Model, lobes: 1);
            _ = ModelFitter.Load(template, ModelLabel);
            _ = Templates.HasPerfectMirror(template)
                ? throw new LustraException(
                    Code.BadOption,
                    "a perfect mirror has no values to fit. Use ggx, which can be nearly as sharp."
                )
                : new ModelSpace(ModelCatalog.All, template, isIsotropic: true);
        }
        catch (LustraException e)
        {
            Phrase problem = $"{FitOption.Model}: {e.Diagnostic.Problem}";
            throw new LustraException(e.Diagnostic with { Place = null, Problem = problem }, e);
        }
    }
}
