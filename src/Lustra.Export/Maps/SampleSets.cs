using Lustra.Materials;
using Lustra.Materials.Maps;
using static System.FormattableString;

namespace Lustra.Export.Maps;

/// <summary>Decides whether a folder from a flat capture leaves as its plain maps, or as its sphere sets.</summary>
internal static class SampleSets
{
    /// <summary>The sets, if they beat the maps and still stand for them. The choice is told in the warnings.</summary>
    public static Material? InPlaceOf(
        Material material,
        ExportTarget target,
        ExportOptions options,
        List<LustraWarning> warnings
    )
    {
        if (
            options.PlainMaps
            || !target.Options.Contains(ExportOption.PlainMaps)
            || material.Source.Sample is not { Sets: { } sets, Document.Measured: { Gains: true } scores }
        )
        {
            return null;
        }

        if (sets.Obstacle is { } obstacle)
        {
            warnings.Add(
                LustraWarning.Decision(
                    Code.MapsChosen,
                    $"the plain maps are exported and not the capture's sphere sets, as {obstacle}."
                ) with
                {
                    Place = material.Label,
                }
            );
            return null;
        }

        string gain = Invariant($"{scores.Gain:F2}");
        warnings.Add(
            LustraWarning.Decision(
                Code.MapsChosen,
                $"the sphere sets of {MeasuredSets.MaterialFile} are exported, as they predict held-out photographs "
                    + $"{gain} dB better than the plain maps. {ExportOption.PlainMaps} exports those instead."
            ) with
            {
                Place = material.Label,
            }
        );
        return sets.Material;
    }

    /// <summary>A capture leaves its sets' tables for environment light to the export, so that needs no note.</summary>
    public static IEnumerable<LustraWarning> Told(Material material, IEnumerable<LustraWarning> warnings) =>
        warnings.Where(one => one.Kind != Code.NoEnvironmentTable || material.Source.Sample?.Document.Measured is null);
}
