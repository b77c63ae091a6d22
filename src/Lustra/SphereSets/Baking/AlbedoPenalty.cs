using Lustra.Reflectance;

namespace Lustra.SphereSets.Baking;

/// <summary>
/// Holds a set's albedo to the source's. Image error alone does not: one view's albedo is an integral over a thin sheet of the
/// volume, and much of it may sit in a peak that no pixel resolves.
/// </summary>
internal sealed class AlbedoPenalty
{
    private const int AngleCount = 17,
        AngleStep = 5;

    // An error counts against the larger of these: a share of the albedo, and a floor for dark channels.
    private const float RelativeTolerance = 0.03f,
        AbsoluteTolerance = 0.005f;

    // A row's stiffness is the share of the image loss that an error of one tolerance costs. It grows while the row is missed.
    private const float FirstStiffness = 0.005f,
        Stiffening = 4,
        MaxMiss = 0.5f;

    // A small set has too few slices to meet every angle, so only the reported angles may grow stiffer than this.
    private const float MaxStiffnessBetween = 0.04f,
        MaxStiffness = 1000;

    private static readonly AlbedoQuadrature Coarse = new(256, 32),
        Fine = new(256, 64);

    private readonly Volume texels;
    private readonly AlignedAxes axes;
    private readonly int threads;
    private readonly Rgb[] targets;
    private readonly float[] stiffness;
    private readonly float imageLoss;

    public AlbedoPenalty(Brdf source, Volume texels, AlignedAxes axes, float imageLoss, int threads)
    {
        (this.texels, this.axes, this.imageLoss, this.threads) = (texels, axes, imageLoss, threads);

        // Measurements are not reciprocal, so both the albedo that a view sees and the one that a light meets are held.
        targets = Workers.Map(2 * AngleCount, threads, row =>
            IsOverLights(row) ? Fine.OverLights(source, Fixed(row)) : Fine.OverViews(source, Fixed(row))
        );
        stiffness = [.. targets.Select(_ => FirstStiffness)];
    }

    /// <summary>One row for each albedo, linear about the texels as they stand.</summary>
    /// <param name="isMet">Whether the albedo is well within tolerance at every reported angle.</param>
    public DenseRow[] Linearize(out bool isMet)
    {
        (DenseRow Row, bool IsMissed)[] results = Workers.Map(targets.Length, threads, Linearize);
        isMet = !results.Where((result, row) => result.IsMissed && IsReported(row)).Any();
        return [.. results.Where((_, row) => targets[row].IsFinite).Select(result => result.Row)];
    }

    private static bool IsOverLights(int row) => row < AngleCount;

    private static int Angle(int row) => AngleStep * (row % AngleCount);

    private static Vector3 Fixed(int row) => Directions.FromDegrees(Angle(row), 0);

    private static bool IsReported(int row) => AlbedoQuadrature.ReportedAngles.Contains(Angle(row));

    private (DenseRow Row, bool IsMissed) Linearize(int row)
    {
        var gradient = new Vector4[texels.Nodes.Length];
        Vector3 direction = Fixed(row);
        Vector3Wide from = new(direction);

        // A set is symmetric, so half the azimuths serve.
        for (int packet = 0; packet < Coarse.Packets / 2; packet++)
        {
            Vector3Wide node = Coarse.Nodes(direction, packet, out Wide solidAngle);
            var (light, view) = IsOverLights(row) ? (node, from) : (from, node);
            VolumeCell cell = texels.Shape.LocateUnit(axes.Coordinates(light, view));
            RgbWide root = texels.Sample(ref cell, out _);
            Wide scale = Where(node.Z > 0, 2 * 4 * axes.Gain(light.Z) * node.Z * solidAngle);
            Volume.Splat(texels.Shape, ref cell, root * root * root * scale, gradient);
        }

        // The albedo is homogeneous of degree four in the texels, so the gradient gives its value too.
        Vector4 albedo = NodeVectors.Dot(gradient, texels.Nodes) / 4,
            target = targets[row].ToVector4();
        Vector4 tolerance = Vector4.Max(target * RelativeTolerance, new(AbsoluteTolerance));
        bool isMissed = Rgb.From(Vector4.Abs(albedo - target) / tolerance).Max > MaxMiss;
        if (isMissed)
        {
            stiffness[row] = MathF.Min(stiffness[row] * Stiffening, IsReported(row) ? MaxStiffness : MaxStiffnessBetween);
        }

        return (new(gradient, target + (3 * albedo), new Vector4(stiffness[row] * imageLoss) / (tolerance * tolerance)), isMissed);
    }
}
