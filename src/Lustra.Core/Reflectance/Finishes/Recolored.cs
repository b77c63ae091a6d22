namespace Lustra.Reflectance.Finishes;

/// <summary>A material whose body has another colour, and whose gloss is as it was.</summary>
internal sealed class Recolored : FinishLayer
{
    private readonly BodyModel model;
    private readonly ColorInput color;
    private readonly Roughening added;

    // By elevation, the brightest colour that leaves the gloss its share of the light.
    private readonly HemisphereTable? brightest;

    /// <param name="source">The material, after any roughening.</param>
    /// <param name="model">That of the material before it.</param>
    /// <param name="color">The new colour.</param>
    /// <param name="added">The slope that was added.</param>
    public Recolored(Brdf source, BodyModel model, ColorInput color, Roughening added)
        : this(source, model, color, added, Brightest(source, model, added)) { }

    private Recolored(Brdf source, BodyModel model, ColorInput color, Roughening added, HemisphereTable? brightest)
        : base(source) => (this.model, this.color, this.added, this.brightest) = (model, color, added, brightest);

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        RgbWide value = base.Eval(light, view, at),
            wanted = color.At(at);
        if (brightest is not null)
        {
            wanted = EnergyLimit.Lower(wanted, EnergyLimit.Lower(brightest.At(light), brightest.At(view)));
        }

        return model.Recolor(value * Pi, wanted, new(light, view), added.Variance(at)) * (1 / Pi);
    }

    // The source's sampler knows nothing of diffuse light that a brighter colour adds.
    private protected override Wide OwnShare(in Vector3Wide view, in SurfacePoint at)
    {
        Wide gained = Max(color.At(at).Mean - model.Level, 0) * Vector4.Sum(model.Diffuse);
        return Min(gained / (gained + model.Albedo.Luminance + 0.01f), 0.9f);
    }

    private static HemisphereTable Brightest(Brdf source, BodyModel model, Roughening added)
    {
        Recolored InGrey(float level) => new(source, model, ColorInput.Grey(level), added, brightest: null);

        var (black, white) = (InGrey(0), InGrey(1));
        return EnergyLimit.Tabulate(direction =>
        {
            Vector3 least = EnergyLimit.HighestAlbedo(black, direction).ToVector3(),
                most = EnergyLimit.HighestAlbedo(white, direction).ToVector3(),
                share = (Vector3.One - least) / Vector3.Max(most - least, new(1e-3f));
            return Rgb.From(Vector3.Clamp(share, Vector3.Zero, Vector3.One).AsVector4());
        });
    }
}
