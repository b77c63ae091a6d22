namespace Lustra.Rendering;

/// <summary>The result of one camera ray: its colour, and the features for the denoiser.</summary>
internal struct FilmSample
{
    public Vector4 Color;

    /// <summary>See <see cref="Denoising.Guide"/>.</summary>
    public Vector4 Albedo;
    public Vector3 Normal;

    /// <summary>
    /// On a shadow catcher: 1, the light received, and the light that would be received without shadows.
    /// </summary>
    public Vector3 Shadow;
}

/// <summary>The samples of a tile that are being traced, each in a slot of its own.</summary>
internal sealed class TileSamples
{
    public const int PerPixel = 4;

    private readonly FilmSample[] slots = new FilmSample[Film.TileSide * Film.TileSide * PerPixel];

    public ref FilmSample this[int slot] => ref slots[slot];

    /// <summary>The first slot of a pixel of the tile.</summary>
    public static int Slot(int x, int y) => ((y * Film.TileSide) + x) * PerPixel;

    public Span<FilmSample> Of(int x, int y) => slots.AsSpan(Slot(x, y), PerPixel);

    [MethodImpl(AggressiveInlining)]
    public void Add(int slot, Vector4 color) => slots[slot].Color += color;
}
