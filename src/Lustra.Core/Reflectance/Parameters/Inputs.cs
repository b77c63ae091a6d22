namespace Lustra.Reflectance.Parameters;

/// <summary>A number that is constant or read from a texture.</summary>
/// <param name="Mean">The constant, or the map's mean, from which any table is built.</param>
/// <param name="Map">The map, if any.</param>
internal readonly record struct ScalarInput(float Mean, Texture? Map = null)
{
    [MethodImpl(AggressiveInlining)]
    public Wide At(in SurfacePoint at) => !at.HasUv || Map is null ? new(Mean) : Map.At(at).R;

    [MethodImpl(AggressiveInlining)]
    public bool Varies(in SurfacePoint at) => Map is not null && at.HasUv;

    public ScalarInput Complement() => new(1 - Mean, Map?.Channel(0, value => 1 - value));

    public ColorInput AsGrey() => new(new Rgb(Mean), Map);
}

/// <summary>A colour that is constant or read from a map.</summary>
internal readonly record struct ColorInput(Rgb Mean, Texture? Map = null)
{
    [MethodImpl(AggressiveInlining)]
    public RgbWide At(in SurfacePoint at) => !at.HasUv || Map is null ? new(Mean) : Map.At(at);

    /// <summary>As the colour of a body, which a finish may replace. The light and dark of the map remain.</summary>
    [MethodImpl(AggressiveInlining)]
    public RgbWide OfBody(in SurfacePoint at) => at.IsPainted ? Painted(at) : At(at);

    public static ColorInput White => Grey(1);

    public bool IsBlack => Mean == default;

    public static ColorInput Grey(float value) => new(new Rgb(value));

    public ScalarInput Channel(int channel) => new(Mean[channel], Map?.Channel(channel, value => value));

    private RgbWide Painted(in SurfacePoint at)
    {
        const float BlackGuard = 1e-3f;
        RgbWide color = at.Paint * ((At(at).Mean + BlackGuard) / (new RgbWide(Mean).Mean + BlackGuard));
        return color / Max(color.Largest, 1);
    }
}
