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

    internal bool TriesAll => Model.Trim().Equals("best", StringComparison.OrdinalIgnoreCase);

    /// <summary>Fails now if the options name nothing that can be fitted.</summary>
    /// <exception cref="LustraException">
    /// The model is unknown or cannot be fitted, or the lobes are out of range.
    /// </exception>
    public void Validate()
    {
        if (Lobes < 1 || Lobes > MaxLobes)
        {
            throw new LustraException($"{OptionNames.FitLobes} is {Lobes}. Use from 1 to {MaxLobes}.");
        }

        if (TriesAll)
        {
            return;
        }

        JsonObject template = Templates.Create(Model, lobes: 1);
        _ = ModelFitter.Load(template, OptionNames.FitModel);
        if (Templates.HasPerfectMirror(template))
        {
            throw new LustraException(
                $"{OptionNames.FitModel}: a perfect mirror has no values to fit. Use ggx, which can be nearly as sharp."
            );
        }

        _ = new ModelSpace(ModelCatalog.All, template, isIsotropic: true);
    }
}
