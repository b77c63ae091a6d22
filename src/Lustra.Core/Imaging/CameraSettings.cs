namespace Lustra.Imaging;

/// <summary>A photograph's EXIF settings. A value that is missing or implausible is null.</summary>
internal readonly struct CameraSettings(double? seconds, double? sensitivity, double? fNumber, long? flash, long? lens)
{
    /// <summary>Exposure time times ISO over the squared f-number; null if the file has no time.</summary>
    public double? Exposure => Seconds * (Sensitivity ?? 100) * (Aperture ?? 1);

    public bool? FlashFired => flash is { } bits ? (bits & 1) == 1 : null;

    /// <summary>The 35 mm equivalent, in millimetres.</summary>
    public float? FocalLength => lens is >= 8 and <= 2000 ? lens : null;

    private double? Seconds => Positive(seconds);

    private double? Sensitivity => Positive(sensitivity);

    private double? Aperture => 1 / (Positive(fNumber) * fNumber);

    /// <summary>The ratio of this exposure to another. A setting that either file lacks is taken to be equal.</summary>
    public float Over(CameraSettings other) =>
        (float)(
            ((Seconds / other.Seconds) ?? 1)
            * ((Sensitivity / other.Sensitivity) ?? 1)
            * ((Aperture / other.Aperture) ?? 1)
        );

    private static double? Positive(double? value) => value is > 0 and < 1e9 ? value : null;
}
