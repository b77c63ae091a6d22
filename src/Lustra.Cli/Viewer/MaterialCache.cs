using System.Text.Json.Nodes;
using Lustra.Fitting;
using Lustra.SphereSets;

namespace Lustra.Cli.Viewer;

/// <summary>
/// What one side of the viewer shows. Every request states it in full, so the server keeps no state of a page.
/// </summary>
/// <param name="Material">The id of a material in the asset store.</param>
/// <param name="Model">Its JSON as edited by the sliders; null if it is unedited.</param>
/// <param name="Layout">The layout of the set to bake from it; null for the material itself.</param>
/// <param name="MaxBytes">The budget of an aligned set.</param>
/// <param name="Fit">The model to fit to it, which then takes its place.</param>
/// <param name="Finish">The parameters of a finish over it, which a set or a fit is then made of.</param>
internal sealed record MaterialRef(
    string Material,
    JsonObject? Model = null,
    SphereSetLayout? Layout = null,
    int? MaxBytes = null,
    string? Fit = null,
    JsonObject? Finish = null
);

/// <summary>
/// Builds the materials that requests describe, and caches the most recent, since the requests for a picture, a score
/// and a plot all need the same one.
/// </summary>
internal sealed class MaterialCache(AssetStore assets, int threads)
{
    private const int Remembered = 8;

    private static readonly Note Averaged = new(
        "A classic set is isotropic, so it holds the material's average over azimuth. An aligned set keeps the grain.",
        IsDecision: false
    );

    private readonly OrderedDictionary<string, Lazy<Material>> sources = [];
    private readonly OrderedDictionary<string, Lazy<FitResult>> fits = [];
    private readonly OrderedDictionary<string, Lazy<BakeResult>> sets = [];

    /// <summary>Builds a material. A classic set is always averaged over azimuth, others only on request.</summary>
    public Material Get(MaterialRef subject, bool isAveraged = false) => Build(subject, isAveraged).Material;

    public OpenedMaterial Opened(MaterialRef subject) => assets.Get<OpenedMaterial>(subject.Material);

    /// <summary>Warnings about what fitting and baking lost of the source material.</summary>
    public Note[] LossesOf(MaterialRef subject)
    {
        var (_, fit, bake) = Build(subject, isAveraged: false);
        bool losesGrain =
            subject.Layout == SphereSetLayout.Classic && !Get(subject with { Layout = null }).Brdf.IsIsotropic;
        Note[] notes = Note.Of([.. fit?.Warnings ?? [], .. bake?.Warnings ?? []]);
        return losesGrain ? [.. notes, Averaged] : notes;
    }

    /// <summary>The subject if it is a set, and otherwise its aligned bake.</summary>
    public MaterialRef AsSet(MaterialRef subject) =>
        Get(subject).Brdf is SphereSet ? subject : subject with { Layout = SphereSetLayout.Aligned };

    public SphereSet GetSet(MaterialRef subject) => (SphereSet)Get(AsSet(subject)).Brdf;

    private static T Recall<T>(OrderedDictionary<string, Lazy<T>> recent, string key, Func<T> make)
    {
        Lazy<T>? entry;
        lock (recent)
        {
            recent.Remove(key, out entry);
            recent.Add(key, entry ??= new(make));
            if (recent.Count > Remembered)
            {
                recent.RemoveAt(0);
            }
        }

        return entry.Value;
    }

    private (Material Material, FitResult? Fit, BakeResult? Bake) Build(MaterialRef subject, bool isAveraged)
    {
        OpenedMaterial opened = Opened(subject);
        string key = $"{subject.Material} {subject.Model?.ToJsonString()}";
        Material bare = subject.Model is { } changed
                ? Recall(sources, key, () => EditedModel.Build(opened.Base, changed))
                : opened.Base,
            edited = subject.Finish is { } finish
                ? Recall(sources, key += $" finish {finish}", () => FinishedModel.Build(opened, bare, finish))
                : bare;
        FitResult? fit = subject.Fit is { } model
            ? Recall(fits, key += $" fit {model}", () => Fitter.Fit(edited, new() { Model = model, Threads = threads }))
            : null;
        Material source = fit?.Material ?? edited;
        if (subject.Layout is not { } layout)
        {
            return (source, fit, null);
        }

        BakeOptions options = new()
        {
            Layout = layout,
            AverageAzimuth = isAveraged || layout == SphereSetLayout.Classic,
            Threads = threads,
        };
        if (subject is { Layout: SphereSetLayout.Aligned, MaxBytes: { } budget })
        {
            options = options with { MaxBytes = budget };
        }

        BakeResult bake = Recall(
            sets,
            $"{key} {layout} {subject.MaxBytes} {options.AverageAzimuth && !source.Brdf.IsIsotropic}",
            () => source.Bake(options)
        );
        return (bake.Material, fit, bake);
    }
}
