namespace Lustra.Reflectance.Terms.Distributions;

/// <summary>GGX whose alpha is the square of a roughness, but no less than <paramref name="leastAlpha"/>.</summary>
internal sealed class PerceptualGgx(ScalarInput roughness, float leastAlpha) : Ggx(roughness, roughness)
{
    protected override Vector2Wide OwnAlpha(in SurfacePoint at)
    {
        Wide alpha = Max(Square(base.OwnAlpha(at).X), leastAlpha);
        return new(alpha, alpha);
    }
}
