using Lustra.Files;
using Lustra.Measured.Lab;
using Lustra.Reflectance;

namespace Lustra.Materials;

/// <summary>A material that reflects more light than it gets is most likely in the wrong unit.</summary>
internal static class ExcessAlbedo
{
    // Noise and interpolation take a white sample a little over 1.
    private const float Limit = 1.2f;

    public static LustraWarning[] WarningsOf(Brdf brdf, MaterialSource source)
    {
        if (source.LoadScale is not { } scale || Measure(brdf) is var albedo && albedo <= Limit)
        {
            return [];
        }

        string Scale(double factor) => FormattableString.Invariant($"{OptionNames.LoadScale} = {factor:0.#####}");
        string cause =
            albedo / scale <= Limit ? $"Lower {OptionNames.LoadScale}."
            : source.Warnings.Any(warning => warning.Code == ZemaxReader.TisMismatch)
                ? $"Its values may hold only the shape; add {OptionNames.ScaleToTis}."
            : source.Warnings.Any(warning => warning.Code == UtiaReader.EncodingGuessed)
                ? $"Its values are likely encoded; choose how with {OptionNames.UtiaEncoding}."
            : !brdf.IsMeasured ? "Its lobes are likely too strong together; lower their colours or weights."
            : albedo / scale <= 2 * Pi * Limit
                ? $"Its values are likely reflectance factors, which {Scale(1 / Math.PI)} divides by pi."
            : $"Its values may be in percent: add {Scale(0.01)}, or for reflectance factors {Scale(0.01 / Math.PI)}.";
        string figure = Wording.Number(Math.Round(albedo, 2));
        return [new("albedo-above-one", $"its albedo is {figure}, and no surface reflects more than 1. {cause}")];
    }

    // At the normal, and for a lab file also at its middle incidence, where it rests on readings.
    private static float Measure(Brdf brdf) =>
        MathF.Max(
            brdf.Albedo(Vector3.UnitZ).Max,
            brdf.Readings.Length > 0 ? brdf.Albedo(MiddleIncidence(brdf)).Max : 0
        );

    private static Vector3 MiddleIncidence(Brdf brdf) =>
        brdf.Readings.Select(reading => reading.Light).OrderBy(light => light.Z).ElementAt(brdf.Readings.Length / 2);
}
