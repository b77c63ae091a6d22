using Lustra.Imaging;
using static System.Math;

namespace Lustra.Tests.Rendering;

public class SubsurfaceTests : RenderTest
{
    private const string Slab =
        "v -1 -1 1\nv 1 -1 1\nv 1 1 1\nv -1 1 1\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 1 2 3 4\nf 8 7 6 5\nf 5 6 "
        + "2 1\nf 6 7 3 2\nf 7 8 4 3\nf 8 5 1 4\n";

    [Theory]
    [InlineData(
        "marble",
        1.5,
        new[] { 2.19, 2.62, 3.00 },
        new[] { 0.0021, 0.0041, 0.0071 },
        new[] { 0.83, 0.79, 0.75 }
    )]
    [InlineData("skin", 1.3, new[] { 0.74, 0.88, 1.01 }, new[] { 0.032, 0.17, 0.48 }, new[] { 0.44, 0.22, 0.13 })]
    [InlineData("milk", 1.3, new[] { 2.55, 3.21, 3.77 }, new[] { 0.0011, 0.0024, 0.014 }, new[] { 0.91, 0.88, 0.76 })]
    public void AThickSlabReflectsWhatTheClosedFormSays(
        string preset,
        double ior,
        double[] scattering,
        double[] absorption,
        double[] published
    )
    {
        // The light is at 60 degrees, far from the coat's highlight.
        Rgb pixel = Render(
            $"{preset}:scale=400,alpha=0.001",
            "--orthographic --zoom 50 --size 1 --samples 32768 --light 60,0,2 --mesh",
            Write("slab.obj", Slab)
        )[0, 0];
        for (int channel = 0; channel < 3; channel++)
        {
            double albedo = scattering[channel] / (scattering[channel] + absorption[channel]),
                root = Sqrt(3 * (1 - albedo));
            double total = albedo / 2 * (1 + Exp(-4 / 3.0 * Boundary(ior) * root)) * Exp(-root);
            Close.To(published[channel], total, 0, 0.01);
            Close.To(total * Transmitted(ior, 1) * Transmitted(ior, 0.5), pixel[channel], 0.02);
        }
    }

    [Fact]
    public void UnderAWhiteSkyASlabShowsTheAlbedoOfItsBrdf() =>
        Close.To(
            Material.Load("skin").Brdf.Albedo(Vector3.UnitZ),
            Render(
                "skin:scale=400",
                "--orthographic --zoom 50 --size 1 --samples 32768 --env white --mesh",
                Write("slab.obj", Slab)
            )[0, 0],
            0.02
        );

    [Fact]
    public void LightComesThroughABallAsTheProfileIntegratesOverIt()
    {
        // Lit from straight behind, the near pole is in the dark, and a point at angle t from the far pole is 2 cos(t /
        // 2) away.
        const double Scattering = 3,
            Absorption = 0.05;
        double depth = 1 / (Scattering + Absorption),
            extinction = Sqrt(3 * Absorption / depth),
            sum = 0;
        for (int i = 0; i < 1000; i++)
        {
            double t = (i + 0.5) / 1000 * PI / 2;
            foreach (double z in (double[])[depth, depth * (1 + (4 * Boundary(1) / 3))])
            {
                double d = Sqrt(Pow(2 * Cos(t / 2), 2) + (z * z));
                sum +=
                    Scattering
                    * depth
                    / (4 * PI)
                    * z
                    * (1 + (extinction * d))
                    * Exp(-extinction * d)
                    / Pow(d, 3)
                    * Cos(t)
                    * 2
                    * PI
                    * Sin(t)
                    * PI
                    / 2000;
            }
        }

        foreach (string shape in (string[])["--probe", "--mesh sphere --zoom 100"])
        {
            Image image = Render(
                "subsurface:sigma-s=3,sigma-a=0.05,ior=1,scale=1",
                $"{shape} --size 1 --samples 262144 --light 180"
            );
            Close.To(sum, image[0, 0].R, 0.03);
        }
    }

    [Theory]
    [InlineData("subsurface:sigma-s=3,sigma-a=0.05,scale=1,weight=0.5+lambert:albedo=0.2")]
    [InlineData("lambert:albedo=0.2+subsurface:sigma-s=3,sigma-a=0.05,scale=1,weight=0.5")]
    public void LightSpreadsInAPartOfASum(string sum)
    {
        // Lit from straight behind, nothing but the body shows.
        const string Options = "--probe --size 1 --samples 65536 --light 180";
        float whole = Render("subsurface:sigma-s=3,sigma-a=0.05,scale=1", Options)[0, 0].R;
        Assert.InRange(whole, 0.01, 1);
        Close.To(whole / 2, Render(sum, Options)[0, 0].R, 0.03);
    }

    private static double Boundary(double ior) =>
        (-1.44 / (ior * ior)) + (0.71 / ior) + 0.668 + (0.0636 * ior) is var inward ? (1 + inward) / (1 - inward) : 0;

    private static double Transmitted(double ior, double cos)
    {
        double refracted = Sqrt(1 - ((1 - (cos * cos)) / (ior * ior)));
        return 1
            - (
                (
                    Pow((cos - (ior * refracted)) / (cos + (ior * refracted)), 2)
                    + Pow(((ior * cos) - refracted) / ((ior * cos) + refracted), 2)
                ) / 2
            );
    }
}
