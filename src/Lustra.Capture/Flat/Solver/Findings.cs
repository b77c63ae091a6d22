namespace Lustra.Capture.Flat.Solver;

/// <summary>What sets the brightness of the base colour, when nothing in the picture has a known one.</summary>
internal enum ScaleSource
{
    Exposure,
    Highlight,
    Metal,
}

/// <summary>
/// What a solve decided, and the shares of the picture on which the photographs left it to the priors.
/// </summary>
internal sealed record Findings
{
    public ScaleSource Scale { get; init; }

    /// <summary>Whether a metal whose highlight is clipped was made brighter than it fits best.</summary>
    public bool IsMetalRaised { get; init; }

    public float OpenMetallic { get; init; }

    public float OpenRoughness { get; init; }

    public float OpenSlopes { get; init; }
}
