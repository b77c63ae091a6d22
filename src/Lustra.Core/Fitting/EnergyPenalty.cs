using Lustra.Analysis;
using Lustra.Reflectance;

namespace Lustra.Fitting;

/// <summary>
/// Residuals that hold a model under its <see cref="AlbedoLimits"/>: for each of a few views, how far the logarithm of
/// its albedo, on a coarse quadrature, lies above an aim. <see cref="Retarget"/> moves the aims, as the multipliers of
/// an augmented Lagrangian move, until the true albedo meets the limits.
/// </summary>
internal sealed class EnergyPenalty
{
    // As logarithms: how far under a limit the aim lies, and how far from it a fit may end. Only a gain of energy
    // must be closer.
    private const float Margin = 0.002f,
        Tolerance = 0.02f;

    private const int RoughSamples = 1 << 12;

    private static readonly AlbedoQuadrature Coarse = new(32, 12);

    private readonly AlbedoLimits limits;
    private readonly (int Angle, Vector3 View)[] rows;
    private readonly (Vector3Wide Light, Wide Weight)[][] nodes;
    private readonly Rgb[] aims;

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
        aims = Array.ConvertAll(rows, row => Logarithm(limits.Ceiling(row.Angle)));
    }

    public int Rows => rows.Length;

    /// <summary>The residual of each channel where it is positive. Elsewhere there is none.</summary>
    public Rgb Excess(Brdf model, int row)
    {
        Vector3Wide view = new(rows[row].View);
        RgbWide sum = default;
        foreach (var (light, weight) in nodes[row])
        {
            sum += model.Evaluate(light, view, default) * weight;
        }

        return Logarithm(sum.Sum()) - aims[row];
    }

    /// <summary>Moves the aims, and tells whether the model should be fitted again.</summary>
    public bool Retarget(Brdf model, int threads) =>
        Workers
            .Map(rows.Length, threads, row =>
            {
                Rgb albedo = model.SampledAlbedo(rows[row].View, RoughSamples),
                    room = Logarithm(limits.Ceiling(rows[row].Angle, albedo)) - Logarithm(albedo),
                    excess = Excess(model.BlurMirror(), row);
                aims[row] += excess.Map(channel => MathF.Min(channel, 0)) + room - new Rgb(Margin);
                bool IsOff(int channel) =>
                    room[channel] < -Tolerance || (excess[channel] > 0 && room[channel] > Tolerance);

                return !IsWithin(row, albedo, 1 + (Margin / 2)) || Enumerable.Range(0, 3).Any(IsOff);
            })
            .Contains(true);

    /// <summary>Whether the model gains no energy. Where it comes close, it is measured as a check would.</summary>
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

    // A view in the xz plane needs only one side of it.
    private static (Vector3Wide, Wide)[] NodesOf(Vector3 view)
    {
        AlbedoQuadrature.NodeSet all = Coarse.Nodes(view);
        int copies = view.Y == 0 ? 2 : 1;
        return [.. all.Projected().Take(all.Packets / copies).Select(node => (node.Direction, node.Weight * copies))];
    }

    // What is not a number counts as far too bright.
    private static Rgb Logarithm(Rgb albedo) =>
        albedo.Map(static channel => MathF.Log(channel < 1e30f ? MathF.Max(channel, 1e-6f) : 1e30f));
}
