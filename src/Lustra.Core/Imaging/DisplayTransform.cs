namespace Lustra.Imaging;

/// <summary>How light brighter than white is brought into range.</summary>
public enum ToneMap
{
    /// <summary>Leaves all but the brightest values alone, and rolls those off toward white.</summary>
    Soft,

    /// <summary><c>x / (1 + x)</c> in each channel.</summary>
    Reinhard,

    /// <summary>Cuts each channel off at 1.</summary>
    Clip,
}

/// <summary>From linear radiance to linear display values: an exposure in stops, then a tone map.</summary>
internal readonly record struct DisplayTransform(float Exposure, ToneMap ToneMap)
{
    // The shoulder follows Khronos's PBR Neutral, without its toe, so that dark colours are shown as they are.
    private const float Knee = 0.76f,
        Whitening = 0.15f;

    // Far beyond white, and small enough that the sums below stay finite.
    private const float MaxRadiance = 1e9f;

    private readonly float gain = MathF.Pow(2, Exposure);

    public Vector3 Apply(Vector3 radiance)
    {
        Vector3 color = Vector3.MinNative(Vector3.MaxNumber(radiance * gain, Vector3.Zero), new(MaxRadiance));
        float peak = MathF.Max(color.X, MathF.Max(color.Y, color.Z));
        if (ToneMap == ToneMap.Soft && peak > Knee)
        {
            float shown = 1 - ((1 - Knee) * (1 - Knee) / (peak + 1 - (2 * Knee)));
            return Vector3.Lerp(new(shown), color * (shown / peak), 1 / (1 + (Whitening * (peak - shown))));
        }

        return ToneMap == ToneMap.Reinhard ? color / (color + Vector3.One) : Vector3.MinNative(color, Vector3.One);
    }
}
