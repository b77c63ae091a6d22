namespace Lustra.Runtime;

/// <summary>How many look-ups of a prefiltered environment a sphere set may take for each pixel.</summary>
public enum EnvironmentDetail
{
    /// <summary>At most 4, or 8 for an anisotropic set. For phones.</summary>
    Low,

    /// <summary>At most 8, or 16 for an anisotropic set. The default.</summary>
    High,

    /// <summary>At most 24, or 16 for an anisotropic set.</summary>
    Best,
}
