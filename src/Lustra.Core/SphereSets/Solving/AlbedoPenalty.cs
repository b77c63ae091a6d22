using Lustra.Reflectance;

namespace Lustra.SphereSets.Solving;

/// <summary>
/// A penalty method that holds a set's directional albedo to the source's. Image error alone does not: one view's
/// albedo is an integral over a thin sheet of the volume, and much of it may sit in a peak that no pixel resolves.
/// </summary>
internal sealed class AlbedoPenalty
{
    // A row's stiffness is the share of the image loss that an error of one tolerance costs. It grows while the row is
    // violated, by more than leaves room for the angles between rows.
    private const float FirstStiffness = 0.0005f,
        Stiffening = 4,
        MaxStiffness = 1000,
        MaxViolation = 0.6f;

    // A set may have too few slices to follow every turn of the albedo. If the image loss grows by this factor, the
    // rows of the lowest rank are let go: they fall back to a mild stiffness. The next rank gets some steps to do
    // better, and only a small set lets it go.
    private const float MaxLossGrowth = 1.6f,
        MildStiffness = 0.02f;
    private const int StepsToRecover = 3,
        SmallSet = 5000;

    // A table that is indexed by the view may reflect a quarter more of a head-on light than of one two degrees off. A
    // set follows that cusp only as closely as its first slices lie, which is within this angle, and only while that
    // costs the image little.
    private const float CuspAngle = 20,
        CuspLossGrowth = 1.1f;

    // With sparse rows: a loss of 40 dB, which can be seen; the most that is aimed for; and the most that may be met.
    private const float VisibleLoss = 1e-4f,
        White = 0.985f,
        Bright = 0.993f;

    private readonly TexelSolver solver;
    private readonly AlbedoRows held;
    private readonly int threads;
    private readonly Rgb[] targets;
    private readonly AlbedoQuadrature.NodeSet[] nodes;
    private readonly float[] stiffness;
    private readonly float firstLoss;
    private Rank lowestHeld = Rank.Cusp;
    private int stepsLeft;

    public AlbedoPenalty(Target[] wanted, TexelSolver solver, AlbedoRows held, float imageLoss, int threads)
    {
        (this.solver, this.held, firstLoss, this.threads) = (solver, held, imageLoss, threads);
        (targets, nodes) = (Array.ConvertAll(wanted, row => row.Albedo), Array.ConvertAll(wanted, row => row.Nodes));
        stiffness = Array.ConvertAll(targets, _ => FirstStiffness);
    }

    /// <summary>The albedo that each row aims for. A set has its peaks where its source has them.</summary>
    public static Target[] Targets(Brdf source, AlbedoRows held, int threads) =>
        Workers.Map(held.Rows.Length, threads, i =>
        {
            AlbedoRow row = held.Rows[i];
            Rgb albedo = row.IsOverLights
                ? held.SourceQuadrature.OverLights(source, row.Direction)
                : held.SourceQuadrature.OverViews(source, row.Direction);
            return new Target(
                held.IsSparse ? albedo.Map(channel => channel < 1.005f ? MathF.Min(channel, White) : channel) : albedo,
                held.Quadrature.NodesFor(source, row.Direction, row.IsOverLights)
            );
        });

    /// <summary>One row for each albedo, linear about the texels as they stand.</summary>
    /// <param name="imageLoss">The loss with those texels.</param>
    /// <param name="isMet">Whether the albedo is well within tolerance at every angle that is held.</param>
    public SparseRow[] Linearize(float imageLoss, out bool isMet)
    {
        Volume texels = solver.Texels;
        Rank mustHold = texels.Nodes.Length < SmallSet ? Rank.Reported : Rank.Between;
        if (held.IsSparse && imageLoss > MathF.Max(MaxLossGrowth * firstLoss, VisibleLoss) && lowestHeld < Rank.None)
        {
            (lowestHeld, stepsLeft) = (Rank.None, StepsToRecover);
        }

        bool isAnyViolated = --stepsLeft > 0;
        float allowed = lowestHeld == Rank.Cusp && !held.IsSparse ? CuspLossGrowth : MaxLossGrowth;
        if (stepsLeft <= 0 && imageLoss > allowed * firstLoss && lowestHeld < mustHold)
        {
            (lowestHeld, stepsLeft, isAnyViolated) = (lowestHeld + 1, StepsToRecover, true);
        }

        var rows = new SparseRow[targets.Length];
        Workers.For(targets.Length, threads, () => new Vector4[texels.Nodes.Length], (row, gradient) =>
        {
            Differentiate(held.Rows[row], nodes[row], gradient);

            // The albedo is homogeneous of degree four in the texels, so the gradient gives its value too.
            Rgb albedo = Rgb.From(NodeVectors.Dot(gradient, texels.Nodes) / 4),
                tolerance = AlbedoError.Tolerance(targets[row]);
            float error = AlbedoError.InTolerances(targets[row], albedo);
            bool isHeld = RankOf(held.Rows[row]) >= lowestHeld,
                isViolated =
                    error > MaxViolation || (held.IsSparse && albedo.Max > Bright && targets[row].Max <= White);
            stiffness[row] = MathF.Min(
                stiffness[row] * (isViolated ? Stiffening : 1),
                isHeld ? MaxStiffness : MildStiffness / (held.IsSparse ? MathF.Max(10 * error, 1) : 1)
            );
            if (isHeld && isViolated)
            {
                isAnyViolated = true;
            }

            rows[row] = new(
                gradient,
                (targets[row] + (albedo * 3)).ToVector4(),
                tolerance.Map(t => stiffness[row] * firstLoss / (t * t)).ToVector4()
            );
        });
        isMet = !isAnyViolated;
        return
        [
            .. rows.Where((_, row) => targets[row].IsFinite && !(held.IsSparse && stiffness[row] == FirstStiffness)),
        ];
    }

    private static Rank RankOf(AlbedoRow row) =>
        row.Angle > AlbedoError.MaxAngle ? Rank.Grazing
        : AlbedoQuadrature.ReportedAngles.Any(angle => angle == row.Angle) ? Rank.Reported
        : !row.IsOverLights && row.Angle < CuspAngle ? Rank.Cusp
        : Rank.Between;

    private void Differentiate(AlbedoRow row, AlbedoQuadrature.NodeSet rowNodes, Vector4[] gradient)
    {
        Array.Clear(gradient);
        var (grid, axes) = (solver.Grid, solver.Axes);
        Vector3Wide from = new(row.Direction);
        int copies = held.IsSymmetric ? 2 : 1;
        for (int packet = 0; packet < rowNodes.Packets / copies; packet++)
        {
            Vector3Wide node = rowNodes.At(packet, out Wide solidAngle);
            var (light, view) = row.IsOverLights ? (node, from) : (from, node);
            SlabCell cell = axes.Locate(grid, light, view);
            RgbWide root = grid.Sample(solver.Texels, ref cell);
            Wide scale = Where(
                (node.Z > 0) & (root.Largest > TexelSolver.MinRoot),
                copies * 4 * axes.Gain(light.Z, view.Z) * node.Z * solidAngle
            );
            grid.Splat(ref cell, root * root * root * scale, gradient);
        }
    }

    /// <summary>A row's albedo, and the nodes on which the set's own is summed.</summary>
    public sealed record Target(Rgb Albedo, AlbedoQuadrature.NodeSet Nodes);

    private enum Rank
    {
        Grazing,
        Cusp,
        Between,
        Reported,
        None,
    }
}
