namespace Lustra.Tests.Measured;

public class RglTests : ScratchTest
{
    private static readonly float[] Wavelengths = [.. Enumerable.Range(0, 48).Select(i => 360f + (10 * i))];

    [Theory]
    [InlineData(-180, 180)]
    [InlineData(-180, 0)]
    [InlineData(-180, -90)]
    [InlineData(0, 90)]
    [Trait(Tier.Name, Tier.Slow)]
    public void AnAnisotropicFileIsUnfoldedBySymmetry(int from, int to)
    {
        // Mirror-symmetric in x and in y, but with terms that tell the quadrants of the half vector apart once the view
        // is fixed.
        static float Truth(Vector3 h, Vector3 v, float channel) =>
            1 + channel + (h.X * h.X) + (0.5f * h.X * v.X) - (0.3f * h.Y * v.Y);

        float[] phis =
        [
            .. Enumerable.Range(0, ((to - from) / 10) + 1).Select(i => float.DegreesToRadians(from + (10 * i))),
        ];
        Brdf brdf = Material.Load(Write("brushed.bsdf", RglFiles.Make(phis, null, Truth))).Brdf;
        Assert.False(brdf.IsIsotropic);
        foreach (var (light, view) in Seeded.Pairs(500))
        {
            float red = Truth(Vector3.Normalize(light + view), view, 0);
            Close.To(new Rgb(red, red + 1, red + 2) / light.Z, brdf.Evaluate(light, view), 0.015);
        }
    }

    [Fact]
    public void AFlatSpectrumIsGrey() => Close.To(new Rgb(0.4f), Spectral(_ => 0.4f), 0.005);

    // Summed from 600 nm up under D65, the CIE 1931 tables at 10 nm give X 0.380 and Y 0.180. Green and blue are out of
    // gamut.
    [Fact]
    public void ALongPassSpectrumIsTheRedOfTheCieTables() =>
        Close.To(new Rgb(0.953f, 0, 0), Spectral(nm => nm > 595 ? 1 : 0), 0.02, 0.005);

    [Theory]
    [InlineData(10)]
    [InlineData(100)]
    [InlineData(50_000)]
    public void ATruncatedFileIsRefused(int length) =>
        Refuse(
            length < 12 ? "not a material" : "truncated",
            "info",
            Write("cut.bsdf", RglFiles.Make([0], null, (_, _, _) => 1)[..length])
        );

    [Fact]
    public void NaNsAreRefused() =>
        Refuse("NaN", "info", Write("nan.bsdf", RglFiles.Make([0], null, (h, _, _) => h.Z < 0.5f ? float.NaN : 1)));

    private Rgb Spectral(Func<float, float> spectrum) =>
        Material
            .Load(Write("spectral.bsdf", RglFiles.Make([0], Wavelengths, (_, _, nm) => spectrum(nm))))
            .Brdf.Evaluate(Vector3.UnitZ, Directions.FromDegrees(30, 0));
}
