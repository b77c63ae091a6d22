namespace Lustra.Runtime.Levels;

/// <summary>
/// A ball at one theta_d, blurred for each level. The sum over cells gives the mean of f (cos + offset) over the lit
/// normals that are seen, which is smooth. How many those are is integrated apart, so the terminator need not be
/// resolved by the cells.
/// </summary>
internal sealed class BlurredSlice(LevelMaker maker, NormalBlur[] blurs, double thetaD)
{
    // With a grain the ball is tabulated at this many turns of the light about the half vector.
    private const int Turns = 12;
    private const double TurnStep = 2 * Math.PI / Turns;

    // The integral across the terminator: its nodes, and its reach in deviations.
    private const int Nodes = 8;
    private const double Reach = 3.5;

    // A texel stands for no normal further past the terminator than so many deviations.
    private const double Darkest = -1.5;

    private readonly Vector4[] fine = new Vector4[maker.Grid.Xs.Length * maker.Grid.Ys.Length];
    private readonly Vector4[][]?[] tables = new Vector4[Turns][][];

    public double SinD { get; } = Math.Sin(thetaD);

    public double CosD { get; } = Math.Cos(thetaD);

    /// <summary>The fourth power of a level's texel, at the angles of a lit normal.</summary>
    public Vector3 Texel(int level, double tanH, double phiH, double phiD)
    {
        // The lit normal and the light in the half vector's frame, which without a grain has the light along x.
        bool hasGrain = maker.Plan.Symmetry is not null;
        double slope = maker.Plan.Slopes[level + 1],
            turn = hasGrain ? phiH + phiD : 0,
            cosH = 1 / Math.Sqrt(1 + (tanH * tanH)),
            sinH = tanH * cosH;
        Vector3 light = LightAt(turn),
            normal = new((float)(-sinH * Math.Cos(turn - phiD)), (float)(-sinH * Math.Sin(turn - phiD)), (float)cosH);

        // Back to the normal whose lit neighbours have that mean, by a fit to the inverse of a truncated Gaussian's.
        double lit = Vector3.Dot(normal, light),
            ratio = Math.Max(lit / slope, 1e-3);
        if (ratio <= 4)
        {
            double plain = Math.Max(ratio - (Math.Exp(-0.7 * ratio * ratio) / ratio), Darkest) * slope;
            normal = Vector3.Normalize(normal + (light * (float)(plain - lit)));
        }

        Vector2 point = new Vector2(normal.X, normal.Y) * (2 / (1 + normal.Z));

        // Far from the highlight the texels are too coarse for a narrow level, and a wider blur keeps out aliases.
        int blur = level;
        while (!hasGrain && maker.Plan.Slopes[Math.Min(blur + 2, blurs.Length)] < Math.Min(0.1 * tanH, 0.03))
        {
            blur++;
        }

        int step = (int)Math.Floor(turn / TurnStep);
        Vector4 sum = default;
        for (int next = step; next <= (hasGrain ? step + 1 : step); next++)
        {
            float weight = (float)(1 - Math.Abs((turn / TurnStep) - next));
            sum += blurs[blur].Sum(TableAt(next)[blur], point.X, point.Y, hasGrain) * weight;
        }

        double cosLight = Vector3.Dot(normal, light),
            gain = Gain(cosLight, (2 * normal.Z * CosD) - cosLight, slope);
        return sum.W > 0 ? new Vector3(sum.X, sum.Y, sum.Z) / sum.W * (float)gain : default;
    }

    // As shaders/soft-cosine.glsl.
    private static double SoftCosine(double cosine, double deviation)
    {
        double t = Math.Abs(cosine) / (deviation + 1e-9);
        return Math.Max(cosine, 0) + (t > 4 ? 0 : 0.399 * deviation * Math.Exp(-t * (1.209 + (0.358 * t))));
    }

    private Vector3 LightAt(double turn) =>
        new((float)(SinD * Math.Cos(turn)), (float)(SinD * Math.Sin(turn)), (float)CosD);

    private Vector4[][] TableAt(int step) => tables[(step + (2 * Turns)) % Turns] ??= Tabulate(step * TurnStep);

    private Vector4[][] Tabulate(double turn)
    {
        maker.Grid.Tabulate(maker.Brdf, maker.Set, LightAt(turn), fine);
        var cells = new Vector4[blurs.Length][];
        for (int level = 0; level < cells.Length; level++)
        {
            cells[level] = blurs[level].Join(level > 1 ? cells[level - 2] : fine);
        }

        return cells;
    }

    // The mean of cos / (cos + offset) over the visible normals, over what the shader multiplies the texel by. The
    // slope toward the light is summed, and the one across it has a closed form.
    private double Gain(double cosLight, double cosView, double slope)
    {
        double sinLight = Math.Sqrt(Math.Max(1 - (cosLight * cosLight), 1e-9)),
            sinViewSquared = Math.Max(1 - (cosView * cosView), 0),
            viewAlong = ((2 * CosD * CosD) - 1 - (cosLight * cosView)) / sinLight,
            deviation = slope * Math.Sqrt(Math.Max(sinViewSquared - (viewAlong * viewAlong), 0)),
            low = Math.Max(-cosLight / sinLight, -Reach * slope),
            step = (Math.Max(low, 0) + (Reach * slope) - low) / Nodes,
            offset = maker.Set.CosineOffset,
            sum = 0;
        for (int node = 0; node < Nodes; node++)
        {
            double tilt = low + ((node + 0.5) * step),
                cosine = (cosLight + (sinLight * tilt)) / Math.Sqrt(1 + (tilt * tilt) + (slope * slope)),
                seen = SoftCosine(cosView + (viewAlong * tilt), deviation);
            sum += Math.Exp(-0.5 * tilt * tilt / (slope * slope)) * seen * cosine / (cosine + offset);
        }

        double area = SoftCosine(cosView, slope * Math.Sqrt(sinViewSquared)),
            soft = SoftCosine(cosLight, slope),
            litCosine = soft > cosLight ? soft + Math.Cbrt(soft * (soft - cosLight) * (soft - cosLight)) : cosLight,
            divisor = litCosine + LevelAxes.LeastOffset + (LevelAxes.OffsetRate * slope);
        return 0.399 * sum * step * divisor / ((slope * area * soft) + 1e-30);
    }
}
