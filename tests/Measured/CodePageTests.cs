using System.Text;

namespace Lustra.Tests.Measured;

/// <summary>Tables as Excel on Windows saves them, in which no byte above 127 is UTF-8.</summary>
public class CodePageTests : LabTest
{
    [Theory]
    [InlineData("", " (°)", 1, "")]
    [InlineData("", " °", 1, "°")]
    [InlineData("", " [µrad]", 1e6 * Math.PI / 180, "")]
    [InlineData("", " µrad", 1e6 * Math.PI / 180, "")]
    [InlineData("Angles in µrad\n", "", 1e6 * Math.PI / 180, "")]
    [InlineData("", " (in\u00A0rad)", Math.PI / 180, "")]
    [InlineData("Échantillon à côté\n", " (mesuré)", Math.PI / 180, "")]
    public void TheUnitOfAnglesIsKept(string title, string unit, double perDegree, string suffix)
    {
        // Angles this small could be in degrees or in radians.
        string rows = string.Concat(
            ((int[])[1, 3, 5]).Select(view =>
                FormattableString.Invariant($"{2 * perDegree}{suffix},0,{view * perDegree}{suffix},0,0.1\n")
            )
        );
        Material material = LoadLatin($"{title}theta_l{unit},phi_l,theta_v{unit},phi_v,brdf\n{rows}");
        Assert.Equal(
            [1, 3, 5],
            material.Brdf.Readings.Select(reading => Math.Round(180 * double.AcosPi(reading.View.Z), 1)).Order()
        );
    }

    [Fact]
    public void AMessageSaysWhatIsNotUtf8() =>
        Assert.Contains(
            "'1<not UTF-8>000'",
            Assert
                .Throws<LustraException>(() => LoadLatin("theta_l,phi_l,theta_v,phi_v,brdf\n10,0,20,0,1\u00A0000\n"))
                .Message
        );

    private Material LoadLatin(string text) => Material.Load(Write("lab.csv", Encoding.Latin1.GetBytes(text)));
}
