namespace Lustra.Imaging.Tiff;

/// <summary>The white balance of a DNG that gives it as a chromaticity (DNG 1.4, chapter 6).</summary>
internal static class DngWhite
{
    /// <summary>
    /// The camera's neutral, which is its RGB response to white. Null unless the file gives only a chromaticity.
    /// </summary>
    public static Vector3? Neutral(TiffDirectory tags)
    {
        if (tags.Has(TiffTag.AsShotNeutral) || tags.Fractions(TiffTag.AsShotWhiteXy) is not [var x, > 0 and var y])
        {
            return null;
        }

        Vector3 white = new Vector3(x, y, 1 - x - y) / y;
        Vector3? Apply(TiffTag matrix, Vector3 to) =>
            tags.Fractions(matrix) is { Length: 9 } m
                ? new(Vector3.Dot(new(m), to), Vector3.Dot(new(m.AsSpan(3)), to), Vector3.Dot(new(m.AsSpan(6)), to))
                : null;
        Vector3? Reading(TiffTag matrix, TiffTag calibration) =>
            Apply(matrix, white) is { } reading ? Apply(calibration, reading) ?? reading : null;

        if (Reading(TiffTag.ColorMatrix1, TiffTag.CameraCalibration1) is not { } first)
        {
            return null;
        }

        // The two calibrations are interpolated by inverse colour temperature, which comes from McCamy's approximation.
        float n = (x - 0.332f) / (0.1858f - y),
            kelvin = (((((449 * n) + 3525) * n) + 6823.3f) * n) + 5520.33f,
            from = 1 / Kelvin(tags.Number(TiffTag.CalibrationIlluminant1)),
            to = 1 / Kelvin(tags.Number(TiffTag.CalibrationIlluminant2)),
            share = from == to ? 0 : Math.Clamp(((1 / kelvin) - from) / (to - from), 0, 1);
        Vector3 neutral = Vector3.Lerp(first, Reading(TiffTag.ColorMatrix2, TiffTag.CameraCalibration2) ?? first, share)
            * (tags.Fractions(TiffTag.AnalogBalance) is { Length: 3 } gains ? new(gains) : Vector3.One);
        return neutral is { X: > 0, Y: > 0, Z: > 0 } && float.IsFinite(neutral.Length()) ? neutral : null;
    }

    // EXIF's light sources: tungsten and A, studio tungsten, fluorescent, B, D50, D65 and C, D75; or else daylight.
    private static float Kelvin(long source) =>
        source switch
        {
            3 or 17 => 2856,
            24 => 3200,
            2 or 14 => 4150,
            18 => 4874,
            23 => 5003,
            10 or 19 or 21 => 6504,
            11 or 22 => 7504,
            _ => 5503,
        };
}
