namespace Lustra.SphereSets;

/// <summary>A light's clamped cosine on a surface whose normals spread, as in shaders/soft-cosine.glsl.</summary>
internal static class SoftCosine
{
    /// <summary>The mean of max(cosine + noise, 0) for Gaussian noise of this variance.</summary>
    public static Wide Of(Wide cosine, Wide variance)
    {
        Wide deviation = Sqrt(variance),
            t = Abs(cosine) / (deviation + 1e-9f);
        return Max(cosine, 0) + (0.399f * deviation * Exp(Max(-t * (1.209f + (0.358f * t)), -80)));
    }
}
