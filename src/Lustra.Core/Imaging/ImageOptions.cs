namespace Lustra.Imaging;

/// <summary>How an image file is read.</summary>
internal sealed record ImageOptions
{
    /// <summary>Takes the samples as they are, as for a roughness or normal map, and not as colour.</summary>
    public bool IsData { get; init; }

    /// <summary>The layer or part of an OpenEXR file to read; by default its beauty pass.</summary>
    public string? Layer { get; init; }
}
