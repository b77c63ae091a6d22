using Lustra.Files;
using Lustra.Measured.Lab;
using Lustra.Reflectance;

namespace Lustra.Materials;

/// <summary>
/// Says so if a material reflects more light than it gets. By then a lab file's unit is settled, so the gain is what
/// the user asked for, or what the file states.
/// </summary>
internal static class ExcessAlbedo
{
    public static LustraWarning[] WarningsOf(Brdf brdf, MaterialSource source)
    {
        if (source.LoadScale is not { } scale || Measure(brdf) is var albedo && albedo <= ScaleReview.Limit)
        {
            return [];
        }

        string cause =
            scale != 1 ? $"It is scaled as {OptionNames.LoadScale} asks."
            : source.Model is not null ? "Its parameters are taken as given; lower them to mend that."
            : $"Its values are taken as stored, as their unit is given; {OptionNames.LoadScale} lowers them.";
        string figure = Wording.Number(Math.Round(albedo, 2)),
            message = $"its albedo is {figure}, and no surface reflects more than 1. {cause}";
        return [LustraWarning.Decision("albedo-above-one", message)];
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
