namespace Lustra.SphereSets.Lobes.Fitting;

/// <summary>
/// Picks first guesses for new lobes from a few hundred candidates, by orthogonal least squares on a few of the views:
/// each pick is the one that, with all weights solved again, lowers the loss most for each look-up that it takes.
/// </summary>
internal sealed class LobeChoice
{
    // Divides the gain of a pair. It is under 2, its look-ups, because a pair improves more than a single lobe once the
    // solver moves it.
    private const float PairCost = 1.5f;

    // A ridge, as a fraction of a candidate's squared length. It penalises one that nearly lies in the span of the
    // lobes so far, which would need huge weights.
    private const float Ridge = 0.003f;

    // A squared error of this size is a PSNR of 90 dB.
    private const float MinGain = 1e-9f;

    private readonly ViewTarget[] views;
    private readonly int threads;
    private readonly TrialLobe[] candidates;

    public LobeChoice(ViewTarget[] all, int threads)
    {
        (views, this.threads) = ([.. all.Where((_, i) => i % 6 == 4)], threads);
        Lobe[] lobes = [.. Candidates()];
        candidates = Workers.Map(lobes.Length, threads, i => new TrialLobe(lobes[i], Respond(lobes[i]), views.Length));
    }

    /// <summary>Adds lobes, with no weights yet, for as long as look-ups are left and a lobe gains anything.</summary>
    public Lobe[] Extend(Lobe[] kept, int lookUps)
    {
        Wide[][] residuals = Array.ConvertAll(views, view => view.Responses.ToArray());
        List<Wide[]> basis = [];
        List<Lobe> lobes = [.. kept];
        Array.ForEach(candidates, candidate => Array.Clear(candidate.Spanned));
        while (lookUps - lobes.Sum(lobe => lobe.LookUps) is > 0 and var left)
        {
            lobes[basis.Count..].ForEach(lobe => AddToBasis(Respond(lobe), basis, residuals));
            float[] gains = Workers.Map(candidates.Length, threads, i =>
                candidates[i].Lobe.LookUps <= left ? Gain(candidates[i], residuals) : 0
            );
            var (best, gain) = gains.Index().MaxBy(entry => entry.Item);
            if (lobes.Count > 0 && !(gain > MinGain))
            {
                break;
            }

            lobes.Add(candidates[best].Lobe);
        }

        return [.. lobes];
    }

    // A candidate leans from the mirror direction toward the normal by a fixed fraction of the view angle, and is then
    // offset in the plane of incidence and across it by multiples of its width.
    private static IEnumerable<Lobe> Candidates() =>
        from level in (float[])[0, 1, 2, 2.5f, 3, 3.5f, 4, 5]
        let width = MathF.Min(Prefilter.Width(level), 0.8f)
        from lean in level < 2 ? [0]
        : level < 3.5f ? [-0.1f, 0, 0.15f, 2]
        : (float[])[-0.2f, 0, 0.3f, 0.65f, 1, 1.5f, 2]
        from step in (float[])[0, -1, 1]
        from side in (float[])[0, 0.7f, 1.5f]
        select new Lobe(
            side > 0,
            Prefilter.Roughness(level),
            [.. ViewAxis.Places(ViewAxis.Rows).Select(place => Pose(place, lean, step * width, side * width))]
        );

    private static LobePose Pose(float place, float lean, float step, float side)
    {
        float theta = MathF.Acos(ViewAxis.View(place).Z),
            ramp = MathF.Min(6 * place, 1);
        return LobePose.FromAngles(MathF.Min((lean * theta) + (step * ramp), 2.6f), side * ramp);
    }

    // A column for each view.
    private Wide[] Respond(Lobe lobe)
    {
        var kernel = new KernelResponse(lobe.Roughness);
        var columns = new Wide[views.Length * Columns.Length];
        foreach (var (i, view) in views.Index())
        {
            kernel.Respond(lobe.At(view.Place), lobe.IsPair, view.Scales, columns.Column(i));
        }

        return columns;
    }

    // A step of Gram-Schmidt in each view. The residuals stay orthogonal to the basis.
    private void AddToBasis(Wide[] response, List<Wide[]> basis, Wide[][] residuals)
    {
        for (int view = 0; view < views.Length; view++)
        {
            Span<Wide> unit = response.Column(view);
            foreach (Wide[] earlier in basis)
            {
                Columns.Reject(unit, earlier.Column(view));
            }

            Columns.Normalize(unit);
            for (int channel = 0; channel < 3; channel++)
            {
                Columns.Reject(residuals[view].Column(channel), unit);
            }

            foreach (TrialLobe candidate in candidates)
            {
                float along = Columns.Dot(candidate.Response.Column(view), unit);
                candidate.Spanned[view] += along * along;
            }
        }

        basis.Add(response);
    }

    private float Gain(TrialLobe candidate, Wide[][] residuals)
    {
        float gain = 0,
            negativeRidge =
                ViewAxis.Rows * (float)LobeSolver.NegativeRidgeAt(Prefilter.Level(candidate.Lobe.Roughness));
        for (int view = 0; view < views.Length; view++)
        {
            float length = candidate.Lengths[view],
                rest = MathF.Max(length - candidate.Spanned[view], 0) + (Ridge * length) + Tiny;
            for (int channel = 0; channel < 3; channel++)
            {
                float along = Columns.Dot(candidate.Response.Column(view), residuals[view].Column(channel));
                gain += views[view].ChannelWeights[channel] * along * along / (along < 0 ? rest + negativeRidge : rest);
            }
        }

        return gain / (candidate.Lobe.IsPair ? PairCost : 1);
    }

    private sealed record TrialLobe(Lobe Lobe, Wide[] Response, int Views)
    {
        /// <summary>The squared length of its response in each view.</summary>
        public float[] Lengths { get; } =
        [.. Enumerable.Range(0, Views).Select(i => Columns.Dot(Response.Column(i), Response.Column(i)))];

        /// <summary>How much of that lies in the span of the lobes so far.</summary>
        public float[] Spanned { get; } = new float[Views];
    }
}
