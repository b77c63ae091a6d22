using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Methods;

/// <summary>Turns the picture's width, in the user's unit, into metres.</summary>
internal static class SampleSize
{
    // A sample is shot from 7 to 70 cm away. That is one decade, so at most one of these units fits.
    private const float Nearest = 0.07f;

    private static readonly (string Name, float Meters)[] Units =
    [
        ("millimetres", 0.001f),
        ("centimetres", 0.01f),
        ("metres", 1),
    ];

    /// <summary>Null if the width, or its unit, is not known.</summary>
    public static float? MetersOf(FlatFolder folder, float? width, Rig rig)
    {
        if (width is null || (folder.Options.Unit is not null && folder.Method != FlatMethod.Markers))
        {
            return width * folder.Options.Unit;
        }

        if (folder.Method is not (FlatMethod.Positions or FlatMethod.Screen))
        {
            return width / 1000;
        }

        float height = width.Value * Enumerable.Range(0, rig.Count).Select(i => rig.CameraOf(i)!.Value.Z).Median();
        var (name, meters) = Array.Find(Units, unit => height * unit.Meters is >= Nearest and < 10 * Nearest);
        folder.Note(
            Code.UnitGuessed,
            name is null
                ? $"The camera is {height:G3} above the sample, which tells no unit, so the maps have no real size. "
                    + (Phrase)$"{FlatOption.Unit} states the unit."
                : $"The camera is {height:G3} above the sample, so lengths are taken to be in {name}. "
                    + (Phrase)$"{FlatOption.Unit} overrules that."
        );
        return name is null ? null : width * meters;
    }
}
