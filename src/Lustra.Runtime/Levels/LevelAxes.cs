namespace Lustra.Runtime.Levels;

/// <summary>The constants of every blurred level's axes, as shaders/levels.glsl has them, and their inverses.</summary>
internal static class LevelAxes
{
    /// <summary>The share of x that is scaled to the highlight, and the tan(theta_h) in widths at its middle.</summary>
    public const float ScaledShare = 0.35f,
        HalfBend = 3;

    public const float EdgeCrowding = 0.3f,
        DifferenceBend = 1.5f;

    /// <summary>A texel is the fourth root of f (lit cosine + least offset + offset rate * slope).</summary>
    public const float LeastOffset = 0.001f,
        OffsetRate = 0.7f;

    /// <summary>Solves x = share tan / (tan + bend width) + (1 - share) tan / (tan + 1) for the tangent.</summary>
    public static double TanThetaH(double x, double width)
    {
        x = Math.Min(x, 0.999);
        double bend = HalfBend * width,
            linear = ScaledShare + ((1 - ScaledShare) * bend) - (x * (bend + 1));
        return Math.Min((Math.Sqrt((linear * linear) + (4 * (1 - x) * x * bend)) - linear) / (2 - (2 * x)), 50);
    }

    /// <summary>Solves place = side (1 - crowding (1 - side^2)) by Newton's method.</summary>
    public static double Side(double place)
    {
        double side = place;
        for (int step = 0; step < 4; step++)
        {
            double cubic = EdgeCrowding * side * side;
            side -= ((side * (1 - EdgeCrowding + cubic)) - place) / (1 - EdgeCrowding + (3 * cubic));
        }

        return side;
    }

    /// <summary>It stops short of 90 degrees, where no normal is both lit and seen.</summary>
    public static double ThetaD(double z) => Math.Min(Math.Atan2(DifferenceBend * z, 1 - z), 1.53);
}
