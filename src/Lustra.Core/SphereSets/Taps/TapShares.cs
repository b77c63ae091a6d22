using Lustra.SphereSets.Lobes.Fitting;

namespace Lustra.SphereSets.Taps;

/// <summary>
/// The taps' weights at one view, called shares, by iteratively reweighted linear least squares. In each channel the
/// model is <c>sum(share * colour * response)</c>. A share may be negative, which trims GGX's long tails; that has a
/// ridge penalty of its own, and so does any light under which the model goes negative.
/// </summary>
internal sealed class TapShares
{
    // Each pass penalises the shares and the lights that were negative in the one before.
    private const int Passes = 3;

    // Keeps similar taps at equal shares, which would otherwise jump from view to view.
    private const float Ridge = 0.0005f;

    private readonly TapView view;
    private readonly Tap[] taps;
    private readonly TapColumns columns;

    /// <summary>Solves for them. The columns then hold this view's responses, derivatives and residuals.</summary>
    public TapShares(TapView view, Tap[] taps, KernelResponse[] kernels, TapColumns columns)
    {
        (this.view, this.taps, this.columns) = (view, taps, columns);
        (Values, Ridges) = (new float[taps.Length], new float[taps.Length]);
        SkylineSystem plain = new(taps.Length);
        columns.Differentiate(view, taps, kernels);
        UpdateResiduals();
        Assemble(plain);
        for (int pass = 0; pass < Passes; pass++)
        {
            for (int a = 0; a < taps.Length; a++)
            {
                float brightness = Vector3.Dot(view.ChannelWeights * taps[a].Color, taps[a].Color);
                Ridges[a] =
                    (Ridge * (float)plain[a, a]) + (Values[a] < 0 ? NegativeRidge(taps[a]) * brightness : 0) + Tiny;
            }

            SkylineSystem system = plain.Damped(a => Ridges[a]);
            AddUndershootPenalty(system);
            Values = system.Solve() is { } solved ? Array.ConvertAll(solved, share => (float)share) : Values;
            Loss = UpdateResiduals() + Values.Select((share, a) => share * share * Ridges[a]).Sum();
        }
    }

    public float[] Values { get; }

    /// <summary>The weight of the ridge penalty on each share.</summary>
    public float[] Ridges { get; }

    public float Loss { get; }

    /// <summary>
    /// The extra ridge on a negative share. It grows fast for sharp taps, which would draw dark rings.
    /// </summary>
    public static float NegativeRidge(Tap tap) => 0.65f * (float)LobeSolver.NegativeRidgeAt(tap.Level);

    private void Assemble(SkylineSystem system)
    {
        for (int a = 0; a < taps.Length; a++)
        {
            Vector3 factor = view.ChannelWeights * taps[a].Color;
            system.Right[a] = Vector3.Dot(factor, columns.DotResiduals(columns.Response(a)));
            for (int b = 0; b <= a; b++)
            {
                system[a, b] =
                    Columns.Dot(columns.Response(a), columns.Response(b)) * Vector3.Dot(factor, taps[b].Color);
            }
        }
    }

    private void AddUndershootPenalty(SkylineSystem system)
    {
        Span<Vector3> terms = stackalloc Vector3[taps.Length];
        for (int i = 0; i < TapColumns.Length - 1; i++)
        {
            RgbWide undershoot = columns.Undershoot(view.Target, i);
            for (int lane = 0; lane < Lanes && Any(undershoot.Largest > 0); lane++)
            {
                Vector3 weights =
                    Vector3.GreaterThan(undershoot[lane].ToVector3(), Vector3.Zero)
                    & (view.ChannelWeights * TapColumns.NegativeWeight);
                for (int a = 0; a < taps.Length && weights != default; a++)
                {
                    terms[a] = taps[a].Color * Lane(ref columns.Response(a)[i], lane);
                    for (int b = 0; b <= a; b++)
                    {
                        system[a, b] += Vector3.Dot(weights * terms[a], terms[b]);
                    }
                }
            }
        }
    }

    // Fills in the residuals, and returns their loss.
    private float UpdateResiduals()
    {
        Vector3 squares = default;
        for (int channel = 0, lights = TapColumns.Length - 1; channel < 3; channel++)
        {
            Span<Wide> residual = columns.Residual(channel);
            view.Target.Responses.AsSpan(channel * lights, lights).CopyTo(residual);
            residual[^1] = Vector.CreateScalar(view.Target.Albedo[channel]);
            for (int a = 0; a < taps.Length; a++)
            {
                Columns.AddScaled(residual, columns.Response(a), -Values[a] * taps[a].Color[channel]);
            }

            squares[channel] = Columns.Dot(residual, residual);
        }

        RgbWide penalty = default;
        for (int i = 0; i < TapColumns.Length - 1; i++)
        {
            RgbWide undershoot = columns.Undershoot(view.Target, i);
            penalty += undershoot * undershoot;
        }

        return Vector3.Dot(view.ChannelWeights, squares + (TapColumns.NegativeWeight * penalty.Sum().ToVector3()));
    }
}
