using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Methods;

/// <summary>Turns the picture's width, in the user's unit, into metres.</summary>
internal static class SampleSize
{
    // A sample is shot from 7 to 70 cm away. That is one decade, so at most one of these units fits.
    private const float Nearest = 0.07f;

    private static readonly float[] Units = [0.001f, 0.01f, 1];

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
        float meters = Array.Find(Units, unit => height * unit is >= Nearest and < 10 * Nearest);
        if (meters == 0)
        {
            folder.Note(
                Code.UnitUnknown,
                $"The camera is {height:G3} above the sample, which tells no unit, so the maps have no real size. "
                    + $"{FlatOption.Unit} states the unit."
            );
        }

        return meters == 0 ? null : width * meters;
    }
}
