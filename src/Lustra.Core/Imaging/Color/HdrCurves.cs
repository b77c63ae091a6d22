namespace Lustra.Imaging.Color;

/// <summary>The two curves of ITU-R BT.2100, scaled so that the diffuse white of BT.2408 is 1.</summary>
internal static class HdrCurves
{
    /// <summary>In cd/m2.</summary>
    public const int PqWhite = 203;

    private const float HlgWhite = 0.75f;

    /// <summary>The perceptual quantiser's EOTF, whose top is 10,000 cd/m2.</summary>
    public static float Pq(float signal)
    {
        const double M1 = 2610 / 16384.0,
            M2 = 2523 / 32.0,
            C1 = 3424 / 4096.0,
            C2 = 2413 / 128.0,
            C3 = 2392 / 128.0;
        double power = Math.Pow(Math.Min(signal, 1), 1 / M2);
        return (float)(Math.Pow(Math.Max(power - C1, 0) / (C2 - (C3 * power)), 1 / M1) * 10_000 / PqWhite);
    }

    /// <summary>The inverse of hybrid log-gamma's OETF: the scene's light, without a display's gamma.</summary>
    public static float Hlg(float signal) => SceneLight(signal) / SceneLight(HlgWhite);

    private static float SceneLight(float signal)
    {
        const float A = 0.17883277f,
            B = 0.28466892f,
            C = 0.55991073f;
        return signal <= 0.5f ? signal * signal / 3 : (MathF.Exp((signal - C) / A) + B) / 12;
    }
}
