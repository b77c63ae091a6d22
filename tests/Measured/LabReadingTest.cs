using System.Text;
using Lustra.Files;
using Lustra.Measured;
using Lustra.Measured.Lab;
using static System.FormattableString;

namespace Lustra.Tests.Measured;

/// <summary>For tests that write a known material as a table, and look at the readings themselves.</summary>
public abstract class LabReadingTest : LabTest
{
    protected const string Angles = "theta_i,phi_i,theta_s,phi_s";

    protected static Point[] Grid { get; } =
    [
        .. from light in (int[])[0, 20, 40, 60]
        from view in Enumerable.Range(0, 9)
        from turn in Enumerable.Range(0, 7)
        select new Point(light, 10 * view, 30 * turn),
    ];

    /// <summary>Views are positive on the mirror's side.</summary>
    protected static Point[] InPlane { get; } =
    [
        .. from light in (int[])[20, 40, 60]
        from view in Enumerable.Range(-16, 33)
        select new Point(light, 5 * view, 180),
    ];

    protected static double Cos(double degrees) => double.CosPi(degrees / 180);

    protected static string Table(string header, Func<Point, FormattableString> row, Point[]? points = null) =>
        $"{header}\n{string.Concat((points ?? Grid).Select(at => Invariant(row(at)) + "\n"))}";

    private protected static Measurement Read(string table, ReadHints? hints = null) =>
        Read(Encoding.UTF8.GetBytes(table), hints);

    private protected static Measurement Read(byte[] bytes, ReadHints? hints = null)
    {
        var file = InputFile.Open("lab.txt", bytes);
        return MaterialFormat.Detect(file).LabReader!(file, hints ?? new()).Reviewed();
    }

    protected static void AssertRefused(object words, string table) =>
        Assert.Contains($"{words}", Assert.Throws<LustraException>(() => Read(table).Interpolate()).Message);

    /// <summary>Returns the codes of what was said.</summary>
    private protected static string[] AssertTruth(string table, Point[]? points = null, ReadHints? hints = null) =>
        AssertTruth(Read(table, hints), points);

    private protected static string[] AssertTruth(Measurement read, Point[]? points = null)
    {
        Assert.Equal((points ?? Grid).Length, read.Readings.Count);
        foreach (var (at, (light, view, value)) in (points ?? Grid).Zip(read.Readings))
        {
            // The sample may be turned about its normal.
            Close.To(Cos(at.Light), light.Z, 1e-4);
            Close.To(Cos(at.View), view.Z, 1e-4);
            Close.To(Vector3.Dot(at.ToLight, at.ToView), Vector3.Dot(light, view), 0, 1e-4);
            Close.To(new Rgb((float)at.F), value, 1e-4);
        }

        return [.. read.Hints.Warnings.Select(warning => warning.Code)];
    }

    protected readonly record struct Point(double Light, double View, double Turn)
    {
        public Vector3 ToLight => Directions.FromDegrees(Light, 0);

        public Vector3 ToView => Directions.FromDegrees(View, Turn);

        public string Angles => Invariant($"{Light},0,{View},{Turn}");

        /// <summary>A microfacet's highlight over a matte base.</summary>
        public double F =>
            0.1 + (0.15 * Math.Pow(Vector3.Normalize(ToLight + ToView).Z, 60) / ToLight.Z / ToView.Z);
    }
}
