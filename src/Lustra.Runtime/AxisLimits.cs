namespace Lustra.Runtime;

/// <summary>The bounds that hold for the axes of every layout that is one volume.</summary>
internal static class AxisLimits
{
    /// <summary>The largest 3D texture that OpenGL ES 3.0 guarantees.</summary>
    public const int MaxSide = 256;

    /// <summary>The range of a bend (the tangent that lands mid-axis), and of the cosine offset.</summary>
    public const float MinScale = 1e-4f,
        MaxScale = 100;

    /// <summary>Centres the phi_d axis where theta_h or theta_d vanishes and phi_d is rounding noise.</summary>
    public const float PoleGuard = 1e-5f;

    public static bool IsScale(float value) => value is >= MinScale and <= MaxScale;

    public static void CheckVolume(PackedTexture texture, string layout)
    {
        int[] sides = [texture.Width, texture.Height, texture.Depth];
        if (sides.Any(side => side is < 2 or > MaxSide) || texture.Layers != 0 || texture.LevelCount != 1)
        {
            throw Files.Fault.Damaged(
                $"the dimensions {string.Join(" x ", sides)} are impossible for an {layout} set, "
                    + $"one volume with sides of 2 to {MaxSide}"
            );
        }
    }
}
