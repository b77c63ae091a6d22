namespace Lustra.SphereSets.Lobes.Fitting;

/// <summary>
/// Picks first guesses for new lobes from a few hundred candidates, by orthogonal least squares on a few of the views: each pick is
/// the one that, with all weights solved again, lowers the loss most for each look-up that it takes.
/// </summary>
internal sealed class LobeChoice
{
    // A pair takes two look-ups, but improves more than a single does once it is free to move.
    private const float PairCost = 1.5f;

    private readonly ViewTarget[] views;
    private readonly int threads;
    private readonly Lobe[] candidates = [.. Candidates()];
    private readonly Wide[][] responses;

    public LobeChoice(ViewTarget[] all, int threads)
    {
        (views, this.threads) = ([.. all.Where((_, i) => i % 6 == 4)], threads);
        responses = Workers.Map(candidates.Length, threads, i => Respond(candidates[i]));
    }

    /// <summary>Adds lobes, with no weights yet, for as long as look-ups are left and a lobe gains anything.</summary>
    public Lobe[] Extend(Lobe[] kept, int lookUps)
    {
        // Each view has its own orthonormal basis of the lobes so far, and the rest of each candidate is orthogonal to that.
        Wide[][] residuals = Array.ConvertAll(views, view => view.Responses.ToArray());
        List<Wide[]> basis = [];
        float[,] lengths = new float[candidates.Length, views.Length];
        for (int i = 0; i < candidates.Length; i++)
        {
            for (int view = 0; view < views.Length; view++)
            {
                lengths[i, view] = Columns.Dot(responses[i].Column(view), responses[i].Column(view));
            }
        }

        float[,] rests = (float[,])lengths.Clone();
        List<Lobe> lobes = [];
        void Take(Lobe lobe)
        {
            Wide[] unit = Respond(lobe);
            for (int view = 0; view < views.Length; view++)
            {
                Span<Wide> column = unit.Column(view);
                foreach (Wide[] earlier in basis)
                {
                    Columns.AddScaled(column, earlier.Column(view), -Columns.Dot(column, earlier.Column(view)));
                }

                Columns.AddScaled(column, column, (1 / MathF.Sqrt(Columns.Dot(column, column) + 1e-9f)) - 1);
                for (int channel = 0; channel < 3; channel++)
                {
                    Columns.AddScaled(residuals[view].Column(channel), column, -Columns.Dot(residuals[view].Column(channel), column));
                }

                for (int i = 0; i < candidates.Length; i++)
                {
                    float along = Columns.Dot(responses[i].Column(view), column);
                    rests[i, view] -= along * along;
                }
            }

            basis.Add(unit);
            lobes.Add(lobe);
            lookUps -= lobe.LookUps;
        }

        float Gain(int i)
        {
            float gain = 0;
            for (int view = 0; view < views.Length && candidates[i].LookUps <= lookUps; view++)
            {
                for (int channel = 0; channel < 3; channel++)
                {
                    float along = Columns.Dot(responses[i].Column(view), residuals[view].Column(channel));
                    gain += views[view].ChannelWeights[channel] * along * along / (MathF.Max(rests[i, view], 0) + (0.003f * lengths[i, view]) + Tiny);
                }
            }

            return gain / (candidates[i].IsPair ? PairCost : 1);
        }

        Array.ForEach(kept, Take);
        while (lookUps > 0)
        {
            var (best, gain) = Workers.Map(candidates.Length, threads, Gain).Index().MaxBy(entry => entry.Item);
            if (lobes.Count > 0 && !(gain > 1e-9f))
            {
                break;
            }

            Take(candidates[best]);
        }

        return [.. lobes];
    }

    // Each keeps its place between the mirror direction and the normal, or beyond either, plus a step that suits its width.
    private static IEnumerable<Lobe> Candidates() =>
        from level in (float[])[0, 1, 2, 2.5f, 3, 3.5f, 4, 5]
        let width = MathF.Min(Prefilter.Width(level), 0.8f)
        from lean in level < 2 ? [0] : level < 3.5f ? [-0.1f, 0, 0.15f, 2] : (float[])[-0.2f, 0, 0.3f, 0.65f, 1, 1.5f, 2]
        from step in (float[])[0, -1, 1]
        from side in (float[])[0, 0.7f, 1.5f]
        select new Lobe(side > 0, Prefilter.Roughness(level), [.. ViewAxis.Places(ViewAxis.Rows).Select(place => Pose(place, lean, step * width, side * width))]);

    private static LobePose Pose(float place, float lean, float step, float side)
    {
        float theta = MathF.Acos(ViewAxis.View(place).Z),
            ramp = MathF.Min(6 * place, 1);
        return LobePose.FromAngles(MathF.Min((lean * theta) + (step * ramp), 2.6f), side * ramp);
    }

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
}
