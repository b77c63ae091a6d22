using System.Globalization;

namespace Lustra.Tests.Support;

/// <summary>A table of <c>theta_l,phi_l,theta_v,phi_v,r,g,b</c> from an outside evaluator.</summary>
internal static class ListedValues
{
    /// <summary>In dB, with each row as a pixel under the probe score's tone curve.</summary>
    public static double Score(Brdf brdf, string path) =>
        -10 * Math.Log10(File.ReadLines(path).Skip(1).SelectMany(line => SquaredErrors(brdf, line)).Average());

    private static IEnumerable<double> SquaredErrors(Brdf brdf, string line)
    {
        double[] row = Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
        Vector3 light = Directions.FromDegrees(row[0], row[1]);
        Rgb value = brdf.Evaluate(light, Directions.FromDegrees(row[2], row[3]));
        double Mapped(double f) => Math.Pow(1 - (1 / (1 + (Math.PI * f * light.Z))), 1 / 2.2);
        return Enumerable.Range(0, 3).Select(c => Math.Pow(Mapped(value[c]) - Mapped(row[4 + c]), 2));
    }
}
