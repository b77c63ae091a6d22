namespace Lustra.Measured;

/// <summary>The unit of a CSV file's angles.</summary>
public enum AngleUnit
{
    /// <summary>90 at the horizon.</summary>
    Degrees,

    /// <summary>pi / 2 at the horizon.</summary>
    Radians,
}

/// <summary>Whether a CSV file's values hold the light's cosine.</summary>
public enum CosineFactor
{
    /// <summary>The values are f.</summary>
    Excluded,

    /// <summary>The values are <c>f cos</c>.</summary>
    Included,
}

/// <summary>Where the viewer stands when a table gives the light and the view the same azimuth.</summary>
public enum AzimuthOrigin
{
    /// <summary>On the light's side, so that the mirror direction is half a turn away.</summary>
    Light,

    /// <summary>On the side of the mirror direction.</summary>
    Mirror,
}

/// <summary>What a reading of exactly zero means in a lab file.</summary>
public enum ZeroReadings
{
    /// <summary>The sample is black there.</summary>
    Keep,

    /// <summary>Nothing was measured there, and the gap is filled in.</summary>
    Drop,
}

/// <summary>The three ways in which public programs read UTIA's values.</summary>
public enum UtiaEncoding
{
    /// <summary>As they are stored, like ALTA.</summary>
    Linear,

    /// <summary>Decoded as sRGB, like Fichet's reader.</summary>
    Srgb,

    /// <summary>Divided by 140, decoded as sRGB and multiplied by 100, like dj_brdf.</summary>
    Srgb140,
}
