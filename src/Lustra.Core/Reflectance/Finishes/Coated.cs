namespace Lustra.Reflectance.Finishes;

/// <summary>The settings of a coat, which OpenPBR defines.</summary>
/// <param name="Weight">How much of the surface it covers.</param>
/// <param name="Roughness">The square root of its alpha.</param>
/// <param name="Ior">Its index of refraction.</param>
/// <param name="Darkening">How much it darkens the base.</param>
internal sealed record CoatSettings(ScalarInput Weight, ScalarInput Roughness, ScalarInput Ior, ScalarInput Darkening)
{
    public ClearCoat At(in SurfacePoint at) => new(Max(Square(Roughness.At(at)), ClearCoat.LeastAlpha), Ior.At(at));
}

/// <summary>A clear coat's own reflection, over a material that is already <see cref="Dimmed"/> by it.</summary>
internal sealed class Coated(Brdf source, CoatSettings settings, Brdf highlight) : FinishLayer(source)
{
    private readonly float albedo = MathF.Max(source.Albedo(Vector3.UnitZ).Luminance, 0.02f);

    internal override bool HasNormalMap => base.HasNormalMap || highlight.HasNormalMap;

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        base.Eval(light, view, at) + (highlight.Eval(light, view, at) * settings.Weight.At(at));

    private protected override Wide OwnShare(in Vector3Wide view, in SurfacePoint at)
    {
        Wide reflected = settings.Weight.At(at) * settings.At(at).Albedo(Max(view.Z, 0));
        return reflected / (reflected + ((1 - reflected) * albedo));
    }

    private protected override Vector3Wide SampleOwn(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        highlight.SampleDirection(view, random, at);

    private protected override Wide OwnPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        highlight.DirectionPdf(light, view, at);
}
