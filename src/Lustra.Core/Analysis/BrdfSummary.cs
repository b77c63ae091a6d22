using Lustra.Reflectance;

namespace Lustra.Analysis;

/// <summary>A few numbers that tell what a material is like, and are quick to find.</summary>
public sealed class BrdfSummary
{
    private BrdfSummary(double coverage, IReadOnlyDictionary<int, Rgb> albedo) =>
        (Coverage, Albedo) = (coverage, albedo);

    /// <summary>
    /// The share of all pairs of directions at which the material rests on data, and is not filled in.
    /// </summary>
    public double Coverage { get; }

    /// <summary>The directional albedo by the view's angle from the normal: 0, 45 and 70 degrees.</summary>
    public IReadOnlyDictionary<int, Rgb> Albedo { get; }

    /// <summary>Measures a material. Zero threads means one a core.</summary>
    public static BrdfSummary Of(Brdf brdf, int threads = 0)
    {
        ArgumentNullException.ThrowIfNull(brdf);
        int[] angles = AlbedoQuadrature.ReportedAngles;
        Rgb[] albedos = Workers.Map(angles.Length, threads, i => brdf.Albedo(Directions.FromDegrees(angles[i], 0)));
        var byAngle = new SortedList<int, Rgb>();
        for (int i = 0; i < angles.Length; i++)
        {
            byAngle.Add(angles[i], albedos[i]);
        }

        return new(Analysis.Coverage.Measure(brdf), byAngle);
    }
}
