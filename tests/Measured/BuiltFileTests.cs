using PureHDF;
using static System.FormattableString;

namespace Lustra.Tests.Measured;

/// <summary>
/// Readers on files that the tests write from each format's description, so that they are proved without any data.
/// </summary>
public class BuiltFileTests : ScratchTest
{
    private const double Degree = Math.PI / 180;

    // Its highlight tells forward from backward, and its factor tells the light from the view.
    private static double Truth(Vector3 light, Vector3 view) =>
        (0.1 + (0.5 * Math.Pow(Vector3.Normalize(light + view).Z, 20))) * (1.3 - (0.3 * light.Z));

    private static IEnumerable<(int ThetaLight, int ThetaView, int PhiView)> Grid =>
        from light in (int[])[10, 30, 50]
        from theta in Enumerable.Range(0, 8)
        from phi in Enumerable.Range(0, 7)
        select (light, 10 * theta, 30 * phi);

    [Theory]
    [InlineData(1, "theta_i,phi_i,theta_s,phi_s")]
    [InlineData(Degree, "theta_i,phi_i,theta_s")]
    public void AstmIsReadInEitherUnitWithItsSpectrum(double unit, string angles)
    {
        string Row((int, int, int) at) =>
            Invariant($"{at.Item1 * unit},0,{at.Item2 * unit},{at.Item3 * unit},0,0,{Value(at)},{Value(at)}");
        AssertRed(
            "astm",
            $"SAMPLE_NAME Built\nVARS {angles},400nm,594nm,596nm,700nm\n{string.Join('\n', Grid.Select(Row))}"
        );
    }

    [Fact]
    public void CornellIsReadInRadiansWithItsSpectrum()
    {
        string Row((int, int, int) at) =>
            Invariant($"{at.Item1 * Degree} 0 {at.Item2 * Degree} {at.Item3 * Degree} 0 0 {Value(at)} {Value(at)}");
        AssertRed("cornell", $"# Built\n# num wls\n4\n# wls\n400 594 596 700\n{string.Join('\n', Grid.Select(Row))}");
    }

    [Fact]
    public void ZemaxCountsItsAnglesFromTheMirrorDirection()
    {
        int[] incidences = [20, 40],
            azimuths = [0, 45, 90, 135, 180],
            radials = [0, 5, 10, 20, 30, 45];

        // Azimuth 0 leads from the mirror direction toward the normal.
        static Vector3 View(int incidence, int azimuth, int radial) =>
            Vector3.Transform(
                Directions.FromDegrees(radial, 180 - azimuth),
                Matrix4x4.CreateRotationY((float)(incidence * Degree))
            );
        static double At(int incidence, int azimuth, int radial) =>
            Truth(Directions.FromDegrees(incidence, 180), View(incidence, azimuth, radial));
        string Block(int incidence) =>
            "TIS 0.3\n"
            + string.Concat(
                azimuths.Select(azimuth =>
                    string.Join(' ', radials.Select(radial => Invariant($"{At(incidence, azimuth, radial)}"))) + "\n"
                )
            );
        static string Axis(string name, int[] nodes) => $"{name} {nodes.Length}\n{string.Join(' ', nodes)}\n";

        string text =
            "Source Measured\nSymmetry PlaneSymmetrical\nSpectralContent Monochrome\nScatterType BRDF\n"
            + Axis("SampleRotation", [0])
            + Axis("AngleOfIncidence", incidences)
            + Axis("ScatterAzimuth", azimuths)
            + Axis("ScatterRadial", radials)
            + $"Monochrome\nDataBegin\n{string.Concat(incidences.Select(Block))}DataEnd\n";
        Brdf brdf = Material.Load(Write("built.bsdf", text), new() { Scale = 1 }).Brdf;
        Assert.All(
            from incidence in incidences
            from azimuth in azimuths
            from radial in radials
            select (incidence, azimuth, radial),
            at =>
                Close.To(
                    At(at.incidence, at.azimuth, at.radial),
                    brdf.Evaluate(
                        Directions.FromDegrees(at.incidence, 180),
                        View(at.incidence, at.azimuth, at.radial)
                    ).G,
                    0.01
                )
        );
    }

    [Fact]
    public void ANetworkIsEvaluatedOnRusinkiewiczsVectors()
    {
        var random = new Random(3);
        float[,] Kernel(int inputs, int units)
        {
            float[,] kernel = new float[inputs, units];
            for (int i = 0; i < kernel.Length; i++)
            {
                kernel[i / units, i % units] = random.NextSingle() - 0.4f;
            }

            return kernel;
        }

        float[][,] kernels = [Kernel(6, 7), Kernel(7, 3)];
        static float[] Bias(float[,] kernel) =>
            [.. Enumerable.Range(0, kernel.GetLength(1)).Select(unit => 0.1f * unit)];
        var file = new H5File();
        foreach (var (i, kernel) in kernels.Index())
        {
            file[$"dense_{i + 9}"] = new H5Group
            {
                [$"dense_{i + 9}"] = new H5Group { ["kernel:0"] = kernel, ["bias:0"] = Bias(kernel) },
            };
        }

        file.Write(PathTo("built.h5"));
        Brdf brdf = Material.Load(PathTo("built.h5")).Brdf;
        Assert.All(Seeded.Pairs(100), pair =>
        {
            Vector3 half = Vector3.Normalize(pair.Light + pair.View),
                side = Vector3.Normalize(Vector3.Cross(Vector3.UnitZ, half));
            double[] units =
            [
                half.AsVector2().Length(),
                0,
                half.Z,
                Vector3.Dot(pair.Light, Vector3.Cross(side, half)),
                Vector3.Dot(pair.Light, side),
                Vector3.Dot(pair.Light, half),
            ];
            foreach (float[,] kernel in kernels)
            {
                double[] inputs = units;
                units =
                [
                    .. Bias(kernel)
                        .Select((bias, unit) => Math.Max(bias + inputs.Select((x, i) => x * kernel[i, unit]).Sum(), 0)),
                ];
            }

            Close.To(
                new Rgb((float)units[0], (float)units[1], (float)units[2]).Map(x => MathF.Exp(x) - 1),
                brdf.Evaluate(pair.Light, pair.View),
                1e-3,
                1e-5
            );
        });
    }

    private static (Vector3 Light, Vector3 View) Pair((int ThetaLight, int ThetaView, int PhiView) at) =>
        (Directions.FromDegrees(at.ThetaLight, 0), Directions.FromDegrees(at.ThetaView, at.PhiView));

    private static double Value((int, int, int) at) => Truth(Pair(at).Light, Pair(at).View);

    // By the CIE 1931 tables under D65, all light from 595 nm up is a red of 0.953, with green and blue out of gamut.
    private void AssertRed(string kind, string text)
    {
        Material material = Material.Load(Write("built.txt", text));
        Assert.Equal(kind, material.Kind);
        Assert.All(Grid, at =>
            Close.To(
                new Rgb(0.953f * (float)Value(at), 0, 0),
                material.Brdf.Evaluate(Pair(at).Light, Pair(at).View),
                0.03,
                0.003
            )
        );
    }
}
