namespace Lustra.Reflectance.Finishes;

/// <summary>A material whose body has another colour, and whose gloss is as it was.</summary>
/// <param name="source">The material, after any roughening.</param>
/// <param name="model">That of the material before it.</param>
/// <param name="color">The new colour.</param>
/// <param name="added">The slope that was added.</param>
internal sealed class Recolored(Brdf source, BodyModel model, ColorInput color, Roughening added) : FinishLayer(source)
{
    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        BodyAngles angles = new(light, view);
        RgbWide value = base.Eval(light, view, at) * Pi,
            own = new(model.Color),
            brightest = new(model.Albedos!.Brightest(Min(angles.CosLight, angles.CosView))),
            change = EnergyLimit.Lower(color.At(at) - own, (brightest - own).NonNegative());

        // A channel that gets darker fades, and so keeps its own shape. One that gets brighter takes the body's.
        RgbWide fading = EnergyLimit.Lower(change, default) * new RgbWide(model.Color.Map(it => 1 / (it + 1e-4f)));
        var (unit, black) = model.Split(value, angles, added.Variance(at));
        return (value + (fading * (value - black)) + (change.NonNegative() * unit)) * (1 / Pi);
    }

    // The source's sampler knows nothing of diffuse light that a brighter colour adds.
    private protected override Wide OwnShare(in Vector3Wide view, in SurfacePoint at)
    {
        Wide gained = Max(color.At(at).Mean - model.Level, 0) * Vector4.Sum(model.Diffuse);
        return Min(gained / (gained + model.Albedo.Luminance + 0.01f), 0.9f);
    }
}
