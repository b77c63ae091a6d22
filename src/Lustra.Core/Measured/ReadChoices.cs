namespace Lustra.Measured;

/// <summary>The unit of a CSV file's angles.</summary>
public enum AngleUnit
{
    /// <summary>90 at the horizon.</summary>
    Degrees,

    /// <summary>pi / 2 at the horizon.</summary>
    Radians,
}

/// <summary>Which cosine a table's values hold.</summary>
public enum CosineFactor
{
    /// <summary>The values are f.</summary>
    Excluded,

    /// <summary>The values are f times the light's cosine.</summary>
    Included,

    /// <summary>The values are f times the view's cosine, as a detector that sees the whole spot gives them.</summary>
    View,

    /// <summary>The values are f times both cosines.</summary>
    Both,
}

/// <summary>Which of a table's angles are its zeniths, and where they are counted from.</summary>
public enum ZenithAngles
{
    /// <summary>Theta, from the normal.</summary>
    Theta,

    /// <summary>Phi, from the normal; theta is the azimuth.</summary>
    Phi,

    /// <summary>Theta, from the surface, so that the normal is at 90 degrees.</summary>
    Elevation,

    /// <summary>Theta, from the surface for the view and from the normal for the light.</summary>
    ViewElevation,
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
