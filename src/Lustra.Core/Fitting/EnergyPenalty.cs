using Lustra.Analysis;

namespace Lustra.Fitting;

/// <summary>
/// Keeps a model within its <see cref="AlbedoLimits"/>. Each row is one view, with the excess
/// <c>e = log(albedo) - target</c>, where the albedo is by a coarse quadrature. <see cref="UpdateTargets"/> shifts the
/// targets, as an augmented Lagrangian method updates its multipliers, until the true albedo meets the limits.
/// </summary>
internal sealed class EnergyPenalty
{
    // In log albedo: how far below its limit a row is aimed, and how far from that limit it may end. A gain of energy
    // gets no such tolerance.
    private const float Margin = 0.002f,
        Tolerance = 0.02f;

    private const int RoughSamples = 1 << 12;

    private static readonly AlbedoQuadrature Coarse = new(32, 12);

    private readonly AlbedoLimits limits;
    private readonly (int Angle, Vector3 View)[] rows;
    private readonly (Vector3Wide Light, Wide Weight)[][] nodes;
    private readonly Rgb[] targets;

    /// <summary>An anisotropic model is taken to be mirrored about its tangent and its bitangent.</summary>
    public EnergyPenalty(AlbedoLimits limits, bool isIsotropic)
    {
        this.limits = limits;
        rows =
        [
            .. from angle in BrdfCheck.EnergyAngles.Index()
            from azimuth in isIsotropic || angle.Item == 0 ? [0] : (int[])[0, 45, 90]
            select (angle.Index, Directions.FromDegrees(angle.Item, azimuth)),
        ];
        nodes = Array.ConvertAll(rows, row => NodesOf(row.View));
        targets = Array.ConvertAll(rows, row => Logarithm(limits.Ceiling(row.Angle)));
    }

    public int Rows => rows.Length;

    /// <summary>The excess in each channel. Only a positive one is penalised.</summary>
    public Rgb Excess(Brdf model, int row)
    {
        Vector3Wide view = new(rows[row].View);
        RgbWide sum = default;
        foreach (var (light, weight) in nodes[row])
        {
            sum += model.Evaluate(light, view, default) * weight;
        }

        return Logarithm(sum.Sum()) - targets[row];
    }

    /// <summary>Shifts the targets by how far the true albedo is off. True if the model needs another fit.</summary>
    public bool UpdateTargets(Brdf model, int threads) =>
        Workers
            .Map(rows.Length, threads, row =>
            {
                Rgb albedo = model.SampledAlbedo(rows[row].View, RoughSamples),
                    headroom = Logarithm(limits.Ceiling(rows[row].Angle, albedo)) - Logarithm(albedo),
                    excess = Excess(model.BlurMirror(), row);
                targets[row] += excess.Map(channel => MathF.Min(channel, 0)) + headroom - new Rgb(Margin);
                bool IsOff(int channel) =>
                    headroom[channel] < -Tolerance || (excess[channel] > 0 && headroom[channel] > Tolerance);

                return !IsWithin(row, albedo, 1 + (Margin / 2)) || Enumerable.Range(0, 3).Any(IsOff);
            })
            .Contains(true);

    /// <summary>Whether the model conserves energy. Near a limit, it takes as many samples as a check does.</summary>
    public bool IsMet(Brdf model, int threads) =>
        !Workers
            .Map(rows.Length, threads, row =>
                IsWithin(row, model.SampledAlbedo(rows[row].View, RoughSamples), 0.9f)
                || IsWithin(
                    row,
                    model.SampledAlbedo(rows[row].View, BrdfCheck.EnergySamples),
                    1 + (0.8f * (float)BrdfCheck.EnergyTolerance)
                )
            )
            .Contains(false);

    private bool IsWithin(int row, Rgb albedo, float share) =>
        ((limits.Ceiling(rows[row].Angle) * share) - albedo).Min >= 0;

    // For a view in the xz plane the integrand is symmetric, so half the nodes do.
    private static (Vector3Wide, Wide)[] NodesOf(Vector3 view)
    {
        AlbedoQuadrature.NodeSet all = Coarse.Nodes(view);
        int copies = view.Y == 0 ? 2 : 1;
        return [.. all.Projected().Take(all.Packets / copies).Select(node => (node.Direction, node.Weight * copies))];
    }

    // NaN counts as far too bright.
    private static Rgb Logarithm(Rgb albedo) =>
        albedo.Map(static channel => MathF.Log(channel < 1e30f ? MathF.Max(channel, 1e-6f) : 1e30f));
}
