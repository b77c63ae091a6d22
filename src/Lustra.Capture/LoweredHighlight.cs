namespace Lustra.Capture;

/// <summary>
/// A captured material in which whatever exceeds the brightest measured pixel is scaled down. That part is the model's
/// extrapolation of a clipped highlight, which only energy conservation bounds.
/// </summary>
internal sealed class LoweredHighlight(Brdf material, float brightest, float share) : Brdf
{
    internal override bool IsMeasured => true;

    /// <summary>Limits the albedo to 1; null if it is within that, or the measured part alone exceeds it.</summary>
    public static Brdf? ToConserveEnergy(Brdf material, Observation[] observations)
    {
        float brightest = observations.Max(seen =>
            seen.Ball.SafePixels
                .Select(pixel => pixel.IsClipped ? 0 : (pixel.Value * seen.Gain).Max)
                .DefaultIfEmpty()
                .Max()
        );

        // The albedo is linear in the fraction of the excess that is kept, so solve for an albedo of 1.
        float ShareFor(Vector3 view) =>
            material.Albedo(view) is { Max: > 1 } whole
            && new LoweredHighlight(material, brightest, share: 0).Albedo(view) is { Max: < 1 } measured
                ? Enumerable.Range(0, 3).Min(c => whole[c] > 1 ? (1 - measured[c]) / (whole[c] - measured[c]) : 1)
                : 1;

        float least = AlbedoQuadrature.ReportedAngles.Min(angle => ShareFor(Directions.FromDegrees(angle, 0)));
        return least < 1 ? new LoweredHighlight(material, brightest, least) : null;
    }

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        // A pixel is pi f cos, and the lesser cosine keeps the ceiling reciprocal.
        RgbWide value = material.Eval(light, view, at),
            ceiling = new(brightest / Pi / Max(Min(light.Z, view.Z), 1e-3f));
        return value - ((value - ceiling).NonNegative() * (1 - share));
    }
}
