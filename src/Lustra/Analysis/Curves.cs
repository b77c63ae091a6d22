using Lustra.Reflectance;

namespace Lustra.Analysis;

/// <summary>A colour for each of some rising angles, in degrees.</summary>
internal sealed record Curve(float[] Angles, Rgb[] Values);

/// <summary>Cuts through a BRDF.</summary>
internal static class Curves
{
    private const float Grazing = 89;

    /// <summary>Over the views in the plane of incidence. Positive angles are on the mirror's side.</summary>
    public static Curve Polar(Brdf brdf, float thetaLight, bool withCosine)
    {
        IEnumerable<float> nearPeak = Enumerable.Range(-40, 81).Select(i => thetaLight + (i * Math.Abs(i) / 400f));
        float[] angles = [.. Enumerable.Range(-178, 357).Select(i => i / 2f).Union(nearPeak).Where(angle => MathF.Abs(angle) <= Grazing).Order()];
        return Trace(brdf, angles, withCosine, angle => (Directions.FromDegrees(thetaLight, 180), Directions.FromDegrees(angle, 0)));
    }

    private static Curve Trace(Brdf brdf, float[] angles, bool withCosine, Func<float, (Vector3 Light, Vector3 View)> pair)
    {
        var pairs = Array.ConvertAll(angles, angle => pair(angle));
        var values = new Rgb[angles.Length];
        brdf.Evaluate([.. pairs.Select(p => p.Light)], [.. pairs.Select(p => p.View)], values);
        return new(angles, withCosine ? [.. values.Zip(pairs, (value, p) => value * p.Light.Z)] : values);
    }
}
