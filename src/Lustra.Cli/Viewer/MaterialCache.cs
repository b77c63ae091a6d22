using System.Text.Json.Nodes;
using Lustra.Fitting;
using Lustra.Materials;
using Lustra.SphereSets;

namespace Lustra.Cli.Viewer;

/// <summary>
/// What one side of the viewer shows. Every request states it in full, so the server keeps no state of a page.
/// </summary>
/// <param name="Material">The id of a material in the asset store.</param>
/// <param name="Model">Its tree as the sliders have changed it, if they have.</param>
/// <param name="Layout">The set to bake from it; none for the material itself.</param>
/// <param name="MaxBytes">The budget of an aligned set.</param>
/// <param name="Fit">The model to fit to it, which then takes its place.</param>
internal sealed record MaterialRef(
    string Material,
    JsonObject? Model = null,
    SphereSetLayout? Layout = null,
    int? MaxBytes = null,
    string? Fit = null
);

/// <summary>
/// Builds the materials that requests describe, and remembers the latest, as a picture, a score and a plot each ask for
/// the same one.
/// </summary>
internal sealed class MaterialCache(AssetStore assets, int threads)
{
    private const int Remembered = 8;

    private readonly OrderedDictionary<string, Lazy<Material>> sources = [],
        fits = [],
        sets = [];

    /// <summary>A set is averaged over azimuth only if it is classic, or that is asked for.</summary>
    public Material Get(MaterialRef subject, bool isAveraged = false)
    {
        Material opened = assets.Get<Material>(subject.Material);
        string key = $"{subject.Material} {subject.Model?.ToJsonString()}";
        Material source = subject.Model is null ? opened : Recall(sources, key, () => Edit(opened, subject.Model));
        if (subject.Fit is { } model)
        {
            var (fitted, wanted) = (source, new FitOptions { Model = model, Threads = threads });
            source = Recall(fits, key += $" fit {model}", () => Fitter.Fit(fitted, wanted).Material);
        }

        BakeOptions options = new()
        {
            Layout = subject.Layout ?? default,
            AverageAzimuth = isAveraged || subject.Layout == SphereSetLayout.Classic,
            Threads = threads,
        };
        options = subject is { Layout: SphereSetLayout.Aligned, MaxBytes: { } budget }
            ? options with
            {
                MaxBytes = budget,
            }
            : options;
        return subject.Layout is null
            ? source
            : Recall(
                sets,
                $"{key} {options.Layout} {subject.MaxBytes} {options.AverageAzimuth && !source.Brdf.IsIsotropic}",
                () => source.Bake(options).Material
            );
    }

    /// <summary>The material if it is a set, and otherwise its aligned bake.</summary>
    public SphereSet GetSet(MaterialRef subject) =>
        Get(subject).Brdf as SphereSet ?? (SphereSet)Get(subject with { Layout = SphereSetLayout.Aligned }).Brdf;

    // An edit may name only the files that the material already had.
    private static Material Edit(Material opened, JsonObject model) =>
        Material.FromJson(model, opened.Name, new() { Folder = opened.Folder, AllowedFiles = opened.Files });

    private static Material Recall(OrderedDictionary<string, Lazy<Material>> recent, string key, Func<Material> make)
    {
        Lazy<Material>? entry;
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
}
