namespace Lustra.Capture.Flat.Rigs;

/// <summary>
/// A sinusoid along one axis of the screen under a Gaussian window (Aittala, Weyrich and Lehtinen 2013). The screen
/// runs from -0.5 to 0.5 on both axes, with y down. Changing the patterns would invalidate users' photographs.
/// </summary>
/// <param name="Axis">0 for across and 1 for down.</param>
/// <param name="Octave">The wave has 3 to this power cycles on the screen.</param>
/// <param name="Phase">In thirds of a cycle; null for the window alone.</param>
internal readonly record struct ScreenPattern(int Axis, int Octave, int? Phase)
{
    public const int Octaves = 3;

    private const float WindowSigma = 0.3f;

    /// <summary>In the order in which they are shown, after a black screen.</summary>
    public static ScreenPattern[] All { get; } =
    [
        new(0, 0, null),
        .. from axis in Enumerable.Range(0, 2)
        from octave in Enumerable.Range(0, Octaves)
        from phase in Enumerable.Range(0, 3)
        select new ScreenPattern(axis, octave, phase),
    ];

    /// <summary>In radians for the whole screen.</summary>
    public static float Frequency(int octave) => MathF.Tau * MathF.Pow(3, octave);

    /// <summary>One axis's factor of the window.</summary>
    public static Wide Window(Wide at) => Exp(Square(at) * (-0.5f / (WindowSigma * WindowSigma)));

    /// <summary>Combines the constant, cosine and sine terms, or their integrals, for this phase.</summary>
    public Wide Mix(Wide constant, Wide cos, Wide sin)
    {
        var (sinPhase, cosPhase) = float.SinCosPi(2 * (Phase ?? 0) / 3f);
        return Phase is null ? constant : 0.5f * (constant + (cosPhase * cos) + (sinPhase * sin));
    }

    /// <summary>The linear light, from 0 to 1.</summary>
    public Wide At(Wide x, Wide y)
    {
        var (sin, cos) = SinCos((Axis == 0 ? x : y) * Frequency(Octave));
        return Window(x) * Window(y) * Mix(Wide.One, cos, sin);
    }
}
