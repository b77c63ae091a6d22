using Lustra.Measured.Lab;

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

        Phrase cause = scale switch
        {
            not 1 => (Phrase)$"It is scaled as {LoadOption.Scale} asks.",
            _ when source.Model is not null => "Its parameters are taken as given; lower them to fix that.",
            _ => $"Its values are taken as stored, as their unit is given; {LoadOption.Scale} lowers them.",
        };
        Phrase problem = $"its albedo is {albedo:0.##}, and no surface reflects more than 1. {cause}";
        return [LustraWarning.Decision(Code.AlbedoAboveOne, problem)];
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
