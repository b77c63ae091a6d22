using Lustra.SphereSets.Lobes;
using Lustra.SphereSets.Lobes.Fitting;

namespace Lustra.SphereSets.Taps;

/// <summary>
/// Picks a first guess for a new tap from a few hundred candidates, by orthogonal least squares on a few of the views.
/// </summary>
internal sealed class TapChoice(TapView[] views, int threads)
{
    // A ridge, as a fraction of a candidate's squared length. It penalises one that nearly lies in the span of the taps
    // so far, which would need a huge weight.
    private const float Ridge = 0.005f;

    private readonly (Tap Tap, KernelResponse Kernel)[] candidates = Candidates(views);

    public Tap Pick(Tap[] taps)
    {
        KernelResponse[] kernels = Tap.Kernels(taps);
        var trials = new (float Gain, Vector3 Color)[views.Length][];
        Workers.For(views.Length, threads, () => new TapColumns(taps.Length), (i, columns) =>
        {
            _ = new TapShares(views[i], taps, kernels, columns);
            trials[i] = Gains(views[i], taps.Length, columns);
        });
        int best = Enumerable.Range(0, candidates.Length).MaxBy(i => trials.Sum(trial => trial[i].Gain));
        return candidates[best].Tap.Colored(trials.Aggregate(Vector3.Zero, (sum, trial) => sum + trial[best].Color));
    }

    /// <summary>
    /// Grey taps at the centres of clusters of the material's facets, by Lloyd's algorithm (k-means).
    /// </summary>
    public Tap[] Spread(int count)
    {
        Vector2[] facets =
            [.. Enumerable.Range(0, 1024).Select(i => views[Math.Max(i - 256, 0) % views.Length].Facet(i))],
            centers = facets[..count];
        int Nearest(Vector2 facet)
        {
            int nearest = 0;
            for (int i = 1; i < count; i++)
            {
                nearest =
                    (facet - centers[i]).LengthSquared() < (facet - centers[nearest]).LengthSquared() ? i : nearest;
            }

            return nearest;
        }

        for (int round = 0; round < 30; round++)
        {
            var sums = new Vector3[count];
            Array.ForEach(facets, facet => sums[Nearest(facet)] += new Vector3(facet, 1));
            centers = [.. sums.Zip(centers, (sum, before) => sum.Z > 0 ? sum.AsVector2() / sum.Z : before)];
        }

        return Array.ConvertAll(centers, center => new Tap(center, Lean: 0, Level: 1.7f, Vector3.One));
    }

    // Facets from importance samples of the material, at several levels; and a few rough, leaning taps for diffuse
    // light.
    private static (Tap, KernelResponse)[] Candidates(TapView[] views)
    {
        Vector2[] facets =
        [
            default,
            .. Enumerable.Range(0, 56).Select(i => views[i < 24 ? 0 : i % views.Length].Facet(i)),
        ];
        return
        [
            .. from level in (float[])[0, 1, 1.6f, 2.2f, 2.8f, 3.5f, 4.2f, 5]
            let kernel = new KernelResponse(Prefilter.Roughness(level))
            from facet in level is > 0 and < 4 ? facets : facets[..9]
            from lean in level < 4 ? [0] : (float[])[0, 0.5f, 1]
            select (new Tap(facet, lean, level, default), kernel),
        ];
    }

    // For each candidate, how much the loss would fall if it joined the taps, and its least-squares colour.
    private (float Gain, Vector3 Color)[] Gains(TapView view, int taps, TapColumns columns)
    {
        for (int tap = 0; tap < taps; tap++)
        {
            for (int earlier = 0; earlier < tap; earlier++)
            {
                Columns.Reject(columns.Response(tap), columns.Response(earlier));
            }

            Columns.Normalize(columns.Response(tap));
        }

        var response = new Wide[TapColumns.Length];
        response[^1] = Vector.CreateScalar(1f);
        return Array.ConvertAll(candidates, candidate =>
        {
            Vector3Wide axis = new(candidate.Tap.Direction(view.View));
            for (int i = 0; i < view.Lights.Length; i++)
            {
                response[i] = candidate.Kernel.At(view.Lights[i], axis) * view.Target.Scales[i];
            }

            Vector3 projection = columns.DotResiduals(response);
            float rest =
                ((1 + Ridge) * Columns.Dot(response, response))
                + (Vector3.Sum(projection) < 0 ? TapShares.NegativeRidge(candidate.Tap) : 0);
            for (int tap = 0; tap < taps; tap++)
            {
                float along = Columns.Dot(response, columns.Response(tap));
                rest -= along * along;
            }

            return (Vector3.Dot(view.ChannelWeights, projection * projection) / rest, Vector3.Abs(projection) / rest);
        });
    }
}
