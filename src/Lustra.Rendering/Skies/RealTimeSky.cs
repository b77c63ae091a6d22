namespace Lustra.Rendering.Skies;

/// <summary>An environment for real time: its brightest sources as lamps, and the rest prefiltered.</summary>
internal sealed class RealTimeSky
{
    // Twice what the sharpest level can show. A larger map is shrunk first, so that the copy stays small.
    private const int MaxSide = 2048;

    public RealTimeSky(EnvironmentMap environment, int threads)
    {
        Image rest = environment.Image.ShrinkToFit(MaxSide);
        Lamps = LampFinder.TakeFrom(rest);
        Rest = new(new(rest), threads);
    }

    public SkyLamp[] Lamps { get; }

    public PrefilteredEnvironment Rest { get; }
}
