using Lustra.Materials;

namespace Lustra.Fitting;

/// <summary>Fits analytic models to any material, with no starting guess.</summary>
public static class Fitter
{
    /// <summary>
    /// The fit that the options ask for, which by default is GGX over Lambert; for <c>best</c>, the best one.
    /// </summary>
    /// <exception cref="LustraException">The options name nothing that can be fitted.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static FitResult Fit(
        Material source,
        FitOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Rank(source, options ?? new(), progress, cancellationToken)[0];

    /// <summary>
    /// For <c>best</c>, which is the default here, every model with each number of lobes, and some mixes, best first;
    /// otherwise the one fit.
    /// </summary>
    /// <exception cref="LustraException">The options name nothing that can be fitted.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static IReadOnlyList<FitResult> Rank(
        Material source,
        FitOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(source);
        options ??= new() { Model = "best" };
        options.Validate();
        var (fitter, whole) = (new ModelFitter(source, options), new ProgressScope(progress, cancellationToken));
        if (!options.TriesAll)
        {
            return [fitter.Grow(options.Model, options.Lobes, whole).Last()];
        }

        // With a single reading nothing can be held back, so every score is NaN and all fits tie.
        static List<FitResult> Ranked(IEnumerable<FitResult> all) =>
            [.. all.OrderByDescending(fit => fit.Score).ThenBy(fit => fit.Parameters)];

        var candidates = Templates.Candidates.ToList();
        ProgressScope plain = whole.Step(0, options.Lobes);
        List<FitResult> fits =
        [
            .. candidates.SelectMany(
                (candidate, i) =>
                    fitter.Grow(
                        candidate.Model,
                        Math.Min(options.Lobes, candidate.MaxLobes),
                        plain.Step(i, candidates.Count)
                    )
            ),
        ];

        // Mixes grow greedily: the best fit of each size is tried with one more lobe of another kind.
        List<FitResult> mixes = [];
        for (int lobes = 1; lobes < options.Lobes; lobes++)
        {
            FitResult leader = Ranked(fits.Where(fit => fit.Lobes == lobes).Concat(mixes))[0];
            string stem = Templates.Spelled(leader.Model, leader.Lobes);
            string[] additions = Templates.AdditionsTo(stem);
            ProgressScope round = whole.Step(lobes, options.Lobes);
            fits.AddRange(mixes);
            mixes =
            [
                .. additions.SelectMany((part, i) => fitter.Grow($"{stem}+{part}", 1, round.Step(i, additions.Length))),
            ];
        }

        return Ranked([.. fits, .. mixes]);
    }
}
