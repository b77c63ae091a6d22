using Lustra.Runtime;
using Lustra.Runtime.Lobes;

namespace Lustra.SphereSets.Lobes.Fitting;

/// <summary>
/// Fits ever larger mixes of lobes to a material, each grown from the one before. The idea of a few prefiltered
/// look-ups for each view is Kautz and McCool's (2000), and Green, Kautz and Durand's (2007).
/// </summary>
internal static class LobeFitter
{
    // Each stage adds lobes up to a number of look-ups, and then refines all lobes for some steps.
    private static readonly (int LookUps, int Steps)[] Stages = [(2, 4), (4, 20), (6, 12), (8, 25), (16, 3), (24, 8)];

    // The default detail takes the fewest look-ups whose loss is within this factor, 1.4 dB, of the most that it may
    // take; or is as small as this, which no one could see.
    private const double Tolerance = 1.38,
        Invisible = 2e-5;

    /// <param name="source">An isotropic material without a perfect mirror.</param>
    /// <param name="size">The largest mix to fit.</param>
    /// <param name="threads">Changes only the time.</param>
    /// <param name="progress">Reported after each stage.</param>
    public static LobeTable Fit(Brdf source, TableSize size, int threads, ProgressScope progress = default)
    {
        progress.Report(0);
        float[] finePlaces = ViewAxis.Places(LobeTable.GainRows);
        var fineAlbedos = new Rgb[finePlaces.Length];
        Workers.For(
            finePlaces.Length,
            threads,
            () => new ReflectedLight(),
            (i, light) => fineAlbedos[i] = light.Measure(source, ViewAxis.View(finePlaces[i])).Albedo
        );

        // Lobes can hold only an albedo that is linear between their rows. So they are fitted to the material divided
        // by the gains, which hold the rest.
        Rgb[] albedos = Array.ConvertAll(ViewAxis.Places(ViewAxis.Rows), place =>
            Filter.Linear(fineAlbedos, place, Rgb.Lerp)
        );
        Rgb[] gains =
        [
            .. fineAlbedos.Zip(finePlaces, (albedo, place) => Ratio(albedo, Filter.Linear(albedos, place, Rgb.Lerp))),
        ];
        var views = new ViewTarget[2 * (ViewAxis.Rows - 1)];
        Workers.For(views.Length, threads, () => new ReflectedLight(), (i, light) =>
        {
            // The two Gauss-Legendre points of each interval between rows.
            float place = ((i / 2) + 0.5f + (((i % 2) - 0.5f) / MathF.Sqrt(3))) / (ViewAxis.Rows - 1);
            Rgb albedo = Filter.Linear(albedos, place, Rgb.Lerp);
            light.Measure(source, ViewAxis.View(place));
            views[i] = new(place, 1f / views.Length, light.Respond(Ratio(albedo, light.Albedo)), albedo);
        });

        var choice = new LobeChoice(views, threads);
        Lobe[] lobes = [];
        Dictionary<int, (LobeMix Mix, double Loss)> fits = [];
        int most = size.LookUps;
        foreach (var (lookUps, steps) in Stages.Where(stage => stage.LookUps <= most))
        {
            (lobes, double loss) = LobeSolver.Improve(views, albedos, choice.Extend(lobes, lookUps), steps, threads);
            fits[lookUps] = (new(lobes), loss);
            progress.Report(0.3 + (0.7 * lookUps / most));
        }

        // A table's last mix also serves the details above it, so it keeps all its look-ups.
        int low = StoredLobes.MaxLookUps(EnvironmentDetail.Low),
            high = StoredLobes.MaxLookUps(EnvironmentDetail.High);
        bool Suffices(int lookUps) => fits[lookUps].Loss <= Math.Max(Tolerance * fits[high].Loss, Invisible);
        int[] stored =
            most <= low ? [most]
            : most <= high ? [low, most]
            : [low, fits.Keys.Where(lookUps => lookUps >= low && Suffices(lookUps)).Append(high).Min(), most];
        IEnumerable<LobeMix> mixes = stored.Select(lookUps => fits[lookUps].Mix);
        return LobeTableFile.Rounded(new([.. mixes], gains) { IsCompact = size.IsCompact });
    }

    // 1 where both are black.
    private static Rgb Ratio(Rgb a, Rgb b) => (a + new Rgb(1e-5f)) * b.Map(channel => 1 / (channel + 1e-5f));
}
