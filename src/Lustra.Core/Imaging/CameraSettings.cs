namespace Lustra.Imaging;

/// <summary>What EXIF says of how a photograph was taken. What it does not say, or says absurdly, is null.</summary>
internal readonly struct CameraSettings(double? seconds, double? sensitivity, double? fNumber, long? flash, long? lens)
{
    /// <summary>Time by sensitivity over the square of the f-number; null if the file has no time.</summary>
    public double? Exposure => Seconds * (Sensitivity ?? 100) * (Aperture ?? 1);

    public bool? FlashFired => flash is { } bits ? (bits & 1) == 1 : null;

    /// <summary>In millimetres, as for a 36 x 24 mm frame.</summary>
    public float? FocalLength => lens is >= 8 and <= 2000 ? lens : null;

    private double? Seconds => Positive(seconds);

    private double? Sensitivity => Positive(sensitivity);

    private double? Aperture => 1 / (Positive(fNumber) * fNumber);

    /// <summary>How many times more this is exposed. A setting that either file lacks counts as the same.</summary>
    public float Over(CameraSettings other) =>
        (float)(
            ((Seconds / other.Seconds) ?? 1)
            * ((Sensitivity / other.Sensitivity) ?? 1)
            * ((Aperture / other.Aperture) ?? 1)
        );

    private static double? Positive(double? value) => value is > 0 and < 1e9 ? value : null;
}
