namespace Lustra.Reflectance.Finishes;

/// <summary>The settings of a coat, which OpenPBR defines.</summary>
/// <param name="Weight">How much of the surface it covers.</param>
/// <param name="Roughness">The square root of its alpha.</param>
/// <param name="Ior">Its index of refraction.</param>
/// <param name="Darkening">How much it darkens the base.</param>
internal sealed record CoatSettings(ScalarInput Weight, ScalarInput Roughness, ScalarInput Ior, ScalarInput Darkening);

/// <summary>The base's albedo head-on, and how far it scatters light, from 0 for a mirror to 1.</summary>
internal delegate (RgbWide Albedo, Wide Scatter) Undercoat(in SurfacePoint at);

/// <summary>A material under a clear coat, whose own reflection is <paramref name="highlight"/>.</summary>
internal sealed class Coated(Brdf source, Undercoat under, CoatSettings settings, Brdf highlight) : FinishLayer(source)
{
    internal override bool HasNormalMap => base.HasNormalMap || highlight.HasNormalMap;

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        var (albedo, scatter) = under(at);
        RgbWide bare = base.Eval(light, view, at),
            passed = CoatAt(at).Passed(light.Z, view.Z, albedo, scatter, settings.Darkening.At(at));
        return RgbWide.Lerp(bare, (bare * passed) + highlight.Eval(light, view, at), settings.Weight.At(at));
    }

    private protected override Wide OwnShare(in Vector3Wide view, in SurfacePoint at)
    {
        Wide reflected = settings.Weight.At(at) * CoatAt(at).Albedo(Max(view.Z, 0));
        return reflected / (reflected + ((1 - reflected) * Max(under(at).Albedo.Mean, 0.02f)));
    }

    private protected override Vector3Wide SampleOwn(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        highlight.SampleDirection(view, random, at);

    private protected override Wide OwnPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        highlight.DirectionPdf(light, view, at);

    private ClearCoat CoatAt(in SurfacePoint at) =>
        new(Max(Square(settings.Roughness.At(at)), ClearCoat.LeastAlpha), settings.Ior.At(at));
}
