namespace Lustra.Materials;

/// <summary>How a material is written in another format.</summary>
public sealed record SaveOptions
{
    /// <summary>
    /// Lets an anisotropic material into a format that holds only isotropic ones, as its mean over azimuth.
    /// </summary>
    public bool AverageAzimuth { get; init; }

    /// <summary>
    /// Writes an RGL file with spectra, which pbrt and Mitsuba's spectral variants need. They are smooth curves that
    /// have the material's colours. No other format takes this.
    /// </summary>
    public bool IsSpectral { get; init; }

    /// <summary>How many threads to use; 0 is one a core.</summary>
    public int Threads { get; init; }
}
