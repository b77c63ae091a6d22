using Lustra.Training;

namespace Lustra.Export;

/// <summary>
/// A material's albedo by view angle, for a fit to hold to. Under a lamp the tone curve hides how bright a sharp
/// highlight is, and what colour; a sky shows both.
/// </summary>
internal sealed class AlbedoCurve
{
    private const int Views = 13;

    private readonly Rgb[] albedos;

    public AlbedoCurve(Brdf source, int threads) => albedos = Workers.Map(Views, threads, view =>
        {
            float cos = MathF.Max(view / (Views - 1f), 0.03f),
                aside = MathF.Sqrt((1 - (cos * cos)) / 2);
            return source
                .Albedo(new(aside, aside, cos))
                .Map(albedo => float.IsFinite(albedo) ? Math.Clamp(albedo, 0, 1) : 1);
        });

    /// <summary>At most 1.</summary>
    public Rgb At(float cos) => Filter.Linear(albedos, cos, Rgb.Lerp);

    /// <summary>
    /// Views between two cosines, weighted as on a ball; all of it would weigh <paramref name="weight"/>.
    /// </summary>
    public TrainingPacket Packet(float from, float to, float weight)
    {
        Wide cos = Lerp(new(from), new(to), Counting(0.5f) / Lanes);
        RgbWide pixel = default;
        for (int lane = 0; lane < Lanes; lane++)
        {
            pixel[lane] = At(cos[lane]);
        }

        Vector3Wide view = new(SafeSqrt(1 - (cos * cos)), Wide.Zero, cos);
        Wide weights = cos * (2 * weight * MathF.Abs(to - from) / Lanes);
        return new(new(Vector3.UnitZ), view, pixel, weights) { IsAlbedo = true };
    }
}
