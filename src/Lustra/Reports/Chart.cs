using System.Text;
using Lustra.Analysis;
using Lustra.Materials;

namespace Lustra.Reports;

/// <summary>The numbers of a line plot.</summary>
internal sealed record Chart(PlotKind Kind, PlotSeries[] Traces, bool WithCosine)
{
    /// <summary>
    /// Evaluates the curves. A polar plot defaults to 45 degrees of incidence, or to the nearest measured angle.
    /// </summary>
    public static Chart Of(Material[] materials, PlotKind kind, float[]? angles, bool withCosine, int threads)
    {
        PlotSeries Follow(Material material, float held)
        {
            Brdf brdf = material.Brdf.BlurMirror();
            Cut cut = kind switch
            {
                PlotKind.Polar => Cut.Polar(held),
                PlotKind.ThetaH => Cut.ThetaHalf(held),
                _ => Cut.ThetaDifference(held),
            };
            var gaps = new Gaps(brdf);
            Curve curve = kind == PlotKind.Albedo ? Cut.Albedo(material.Brdf, threads) : cut.Trace(brdf, withCosine);
            Curve readings = kind == PlotKind.Albedo ? new([], []) : cut.Readings(brdf, withCosine);
            return new(material.Name, held, curve, readings)
            {
                IsInterpolated = brdf.Readings.Length > 0,
                Gaps =
                    kind == PlotKind.Albedo
                        ? Array.ConvertAll(curve.Angles, angle => gaps.FillAlbedo(Directions.FromDegrees(angle, 0)))
                        : Array.ConvertAll(cut.Trace(gaps, withCosine: false).Values, value => value.R > 0),
            };
        }

        angles ??= [kind == PlotKind.Polar ? UsualIncidence(materials) : 0];
        return new(kind, [.. from material in materials from held in angles select Follow(material, held)], withCosine);
    }

    public static float UsualIncidence(Material[] materials) =>
        materials
            .Select(material => material.Brdf.Readings)
            .FirstOrDefault(readings => readings.Length > 0, [])
            .Select(reading => MathF.Round(Cut.Polar(reading.Light), 1))
            .DefaultIfEmpty(45)
            .MinBy(angle => MathF.Abs(angle - 45));

    public string ToCsv()
    {
        var text = new StringBuilder(
            Kind switch
            {
                PlotKind.Polar => "material,series,theta_l,theta_v,r,g,b\n",
                PlotKind.ThetaH => "material,series,theta_d,theta_h,r,g,b\n",
                PlotKind.ThetaD => "material,series,theta_h,theta_d,r,g,b\n",
                _ => "material,series,phi_v,theta_v,r,g,b\n",
            }
        );
        foreach (PlotSeries trace in Traces)
        {
            void Add(Curve curve, Func<int, string> series)
            {
                foreach (var (i, (angle, value)) in curve.Angles.Zip(curve.Values).Index())
                {
                    text.Append(
                        System.Globalization.CultureInfo.InvariantCulture,
                        $"{Cell(trace.Name)},{series(i)},{trace.HeldAngle},{angle},{value.R},{value.G},{value.B}\n"
                    );
                }
            }

            Add(trace.Curve, i => trace.Gaps[i] ? "guessed" : "curve");
            Add(trace.Readings, _ => "measured");
        }

        return text.ToString();
    }

    // The apostrophe keeps a spreadsheet from running a name as a formula.
    private static string Cell(string name)
    {
        string guard = name.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "";
        string text = Wording.Excerpt(name, 200).Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{guard}{text}\"";
    }
}
