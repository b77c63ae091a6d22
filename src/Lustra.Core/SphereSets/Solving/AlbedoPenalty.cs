namespace Lustra.SphereSets.Solving;

/// <summary>
/// A penalty method that constrains a set's directional albedo to the source's. Image error alone does not: one view's
/// albedo is an integral over a thin sheet of the volume, and much of it may sit in a peak that no pixel resolves. Each
/// row is one direction, with <c>A = sum over quadrature nodes of w gain filtered(t)^4</c> and so
/// <c>dA/dt = sum of 4 w gain filtered(t)^3 b</c>, where b holds the filter weights of the texels t.
/// </summary>
internal sealed class AlbedoPenalty(AlbedoTarget[] targets, TexelSolver solver, AlbedoRows constraints, int threads)
{
    // A row's stiffness is its penalty weight: the fraction of the image loss that an error of one tolerance costs. It
    // grows while the error is above MaxViolation tolerances, which leaves a margin for the angles between rows.
    private const float FirstStiffness = 0.0005f,
        Stiffening = 4,
        MaxStiffness = 1000,
        MaxViolation = 0.6f;

    // A set may have too few slices to match the albedo at every angle. If the image loss grows by this factor, the
    // rows of the lowest priority are relaxed to a mild stiffness, and the loss gets some steps to recover before the
    // next are. Only a small set relaxes the rows between the reported angles.
    private const float MaxLossGrowth = 1.6f,
        MildStiffness = 0.02f;
    private const int StepsToRecover = 3,
        SmallSet = 5000;

    // A measured table that is indexed by the view may reflect a quarter more of a head-on light than of one two
    // degrees off. A set resolves that cusp only as finely as its first slices lie, so rows for lights within this
    // angle are relaxed as soon as they cost the image a little.
    private const float CuspAngle = 20,
        CuspLossGrowth = 1.1f;

    // For soft constraints: the image loss (40 dB) above which all rows may be relaxed; the highest albedo that is
    // aimed for; and the highest that is accepted.
    private const float VisibleLoss = 1e-4f,
        White = 0.985f,
        Bright = 0.993f;

    private readonly float[] stiffness = Array.ConvertAll(targets, _ => FirstStiffness);
    private readonly bool isSoft = constraints.IsSoft;
    private Priority lowestEnforced = Priority.Cusp;
    private int stepsLeft;

    /// <summary>The image loss before any penalty.</summary>
    public required float FirstLoss { get; init; }

    /// <summary>
    /// Each row's target albedo. Its quadrature nodes follow the source's peaks, which the set has too.
    /// </summary>
    public static AlbedoTarget[] Targets(Brdf source, AlbedoRows constraints, int threads) =>
        Workers.Map(constraints.Rows.Length, threads, i =>
        {
            AlbedoRow row = constraints.Rows[i];
            Rgb albedo = row.IsOverLights
                ? constraints.SourceQuadrature.OverLights(source, row.Direction)
                : constraints.SourceQuadrature.OverViews(source, row.Direction);
            Rgb belowWhite = albedo.Map(channel => channel < 1.005f ? MathF.Min(channel, White) : channel);
            var nodes = constraints.Quadrature.NodesFor(source, row.Direction, row.IsOverLights);
            return new AlbedoTarget(row, constraints.IsSoft ? belowWhite : albedo, nodes);
        });

    /// <summary>One least-squares row for each albedo, linearised about the current texels.</summary>
    /// <param name="imageLoss">The loss with those texels.</param>
    /// <param name="isMet">Whether the albedo is well within tolerance in every row that is not relaxed.</param>
    public SparseRow[] Linearize(float imageLoss, out bool isMet)
    {
        Volume texels = solver.Texels;
        Priority mustEnforce = texels.Nodes.Length < SmallSet ? Priority.Reported : Priority.Between;
        if (isSoft && imageLoss > MathF.Max(MaxLossGrowth * FirstLoss, VisibleLoss) && lowestEnforced < Priority.None)
        {
            (lowestEnforced, stepsLeft) = (Priority.None, StepsToRecover);
        }

        bool isAnyViolated = --stepsLeft > 0;
        float allowed = lowestEnforced == Priority.Cusp && !isSoft ? CuspLossGrowth : MaxLossGrowth;
        if (stepsLeft <= 0 && imageLoss > allowed * FirstLoss && lowestEnforced < mustEnforce)
        {
            (lowestEnforced, stepsLeft, isAnyViolated) = (lowestEnforced + 1, StepsToRecover, true);
        }

        var rows = new SparseRow[targets.Length];
        Workers.For(targets.Length, threads, () => new Vector4[texels.Nodes.Length], (row, gradient) =>
        {
            var (direction, wanted, nodes) = targets[row];
            Differentiate(direction, nodes, gradient);

            // The albedo is homogeneous of degree four in the texels, so gradient . texels = 4 albedo (Euler's
            // theorem). That also makes the linearised row's target the wanted albedo plus three times the present one.
            Rgb albedo = Rgb.From(NodeVectors.Dot(gradient, texels.Nodes) / 4),
                tolerance = AlbedoError.Tolerance(wanted);
            float error = AlbedoError.InTolerances(wanted, albedo);
            bool isEnforced = PriorityOf(direction) >= lowestEnforced,
                isViolated = error > MaxViolation || (isSoft && albedo.Max > Bright && wanted.Max <= White);
            stiffness[row] = MathF.Min(
                stiffness[row] * (isViolated ? Stiffening : 1),
                isEnforced ? MaxStiffness : MildStiffness / (isSoft ? MathF.Max(10 * error, 1) : 1)
            );
            if (isEnforced && isViolated)
            {
                isAnyViolated = true;
            }

            rows[row] = new(
                gradient,
                (wanted + (albedo * 3)).ToVector4(),
                tolerance.Map(t => stiffness[row] * FirstLoss / (t * t)).ToVector4()
            );
        });
        isMet = !isAnyViolated;
        return [.. rows.Where((_, i) => targets[i].Albedo.IsFinite && !(isSoft && stiffness[i] == FirstStiffness))];
    }

    private static Priority PriorityOf(AlbedoRow row) =>
        row.Angle > AlbedoError.MaxAngle ? Priority.Grazing
        : AlbedoQuadrature.ReportedAngles.Any(angle => angle == row.Angle) ? Priority.Reported
        : !row.IsOverLights && row.Angle < CuspAngle ? Priority.Cusp
        : Priority.Between;

    private void Differentiate(AlbedoRow row, AlbedoQuadrature.NodeSet rowNodes, Vector4[] gradient)
    {
        Array.Clear(gradient);
        var (grid, axes) = (solver.Grid, solver.Axes);
        Vector3Wide from = new(row.Direction);
        int copies = constraints.IsSymmetric ? 2 : 1;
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

    private enum Priority
    {
        Grazing,
        Cusp,
        Between,
        Reported,
        None,
    }
}
