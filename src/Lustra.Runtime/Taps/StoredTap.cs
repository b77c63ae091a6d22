namespace Lustra.Runtime.Taps;

/// <summary>One look-up of a prefiltered environment: the view, mirrored in one facet of the surface.</summary>
internal sealed class StoredTap(float[] pose, float[] color, float[] shares)
{
    /// <summary>
    /// The facet's normal as a stereographic x and y; how far the look-up leans from the reflection to that normal; and
    /// the root of GGX's alpha.
    /// </summary>
    public float[] Pose => pose;

    public float[] Color => color;

    /// <summary>What multiplies the colour at each view.</summary>
    public float[] Shares => shares;
}
