using Lustra.Runtime;
using Lustra.Runtime.Taps;
using Lustra.SphereSets.Lobes;
using Lustra.SphereSets.Lobes.Fitting;
using static Lustra.SphereSets.Taps.ViewRings;

namespace Lustra.SphereSets.Taps;

/// <summary>Fits mixes of taps to an anisotropic material, under the loss that lobes are fitted with.</summary>
internal static class TapFitter
{
    // Head-on there is only one view, which stands for its whole ring.
    private const int Skipped = Azimuths - 1;

    /// <summary>The source has no perfect mirror.</summary>
    public static TapTable Fit(Brdf source, TableSize size, int threads, ProgressScope progress)
    {
        progress.Report(0);
        TapView[] views = Workers.Map(StoredTaps.Views - Skipped, threads, i =>
            new TapView(source, (i + Skipped) / Azimuths, (i + Skipped) % Azimuths)
        );

        // A subset of the views, which is offset by one step from ring to ring. It skips the last ring, at the horizon.
        TapView[] Every(int stride) =>
            [.. views.SkipLast(Azimuths).Where((_, i) => (i + ((i + Skipped) / Azimuths)) % stride == 0)];

        var choice = new TapChoice(Every(7), threads);
        Tap[] Grow(Tap[] taps, params (int Taps, int Steps, int Stride)[] stages)
        {
            foreach (var (count, steps, stride) in stages)
            {
                progress.Token.ThrowIfCancellationRequested();
                while (taps.Length < count)
                {
                    taps = [.. taps, choice.Pick(taps)];
                }

                taps = new LevenbergMarquardt(steps).Minimize(new TapSolver(Every(stride), taps.Length, threads), taps);
            }

            return taps;
        }

        // Each stage adds taps greedily, and then refines all of them for some steps on a subset of the views. That
        // spaces taps unevenly along a thin streak, so the larger mix also tries an evenly spaced start.
        var (few, many) = (StoredTaps.MaxLookUps(EnvironmentDetail.Low), StoredTaps.MaxLookUps(EnvironmentDetail.High));
        float[][] albedos = AllViews(i => views[i].Target.Albedo is var (r, g, b) ? new[] { r, g, b } : []);
        int fewest = Math.Min(size.LookUps, few);
        Tap[] low = Grow([], (2, 4, 7), (4, 5, 7), (Math.Min(6, fewest), 5, 5), (fewest, 12, 2));
        if (size.IsCompact)
        {
            return TapTable.Rounded(new(albedos, [Store(views, low, threads).Mix], isCompact: true));
        }

        progress.Report(0.4);
        Tap[][] starts =
        [
            Grow(low, (11, 6, 5), (14, 6, 5), (many, 16, 2)),
            Grow(choice.Spread(many - 3), (many - 3, 6, 5), (many, 16, 2)),
        ];
        StoredTap[][] mixes =
        [
            Store(views, low, threads).Mix,
            starts.Select(taps => Store(views, taps, threads)).MinBy(stored => stored.Loss).Mix,
        ];
        return TapTable.Rounded(new(albedos, mixes, isCompact: false));
    }

    private static T[] AllViews<T>(Func<int, T> valueAt) =>
        [.. Enumerable.Range(-Skipped, StoredTaps.Views).Select(i => valueAt(Math.Max(i, 0)))];

    private static (StoredTap[] Mix, float Loss) Store(TapView[] views, Tap[] taps, int threads)
    {
        KernelResponse[] kernels = Tap.Kernels(taps);
        var shares = new TapShares[views.Length];
        Workers.For(views.Length, threads, () => new TapColumns(taps.Length), (i, columns) =>
            shares[i] = new(views[i], taps, kernels, columns)
        );
        StoredTap[] mix =
        [
            .. taps.Select((tap, i) => new StoredTap(
                [tap.Facet.X, tap.Facet.Y, tap.Lean, Prefilter.Roughness(tap.Level)],
                [tap.Color.X, tap.Color.Y, tap.Color.Z],
                AllViews(view => shares[view].Values[i])
            )),
        ];
        return (mix, shares.Sum(view => view.Loss));
    }
}
