using Lustra.Imaging;
using Lustra.Reports;

namespace Lustra.Tests.Plots;

public class CaptionTests
{
    [Fact]
    public void EveryPrintableAsciiCharacterAndCommonAccentHasAShapeOfItsOwn()
    {
        string letters =
            string.Concat(Enumerable.Range('!', 94).Select(code => (char)code)) + "áàâäãåçčéèêëěíïñóöøřšúüůýžÉÖŽ";
        Assert.Empty(letters.SelectMany(letter => Draw($"{letter}").Warnings));
        Assert.Empty(
            letters
                .GroupBy(letter => Ink($"x{letter}x"))
                .Where(alike => alike.Count() > 1)
                .SelectMany(alike => alike)
        );
    }

    [Fact]
    public void AMarkAfterItsLetterDrawsAsTheAccentedLetter() => Assert.Equal(Ink("crème"), Ink("cre\u0300me"));

    [Theory]
    [InlineData("Золото", "Бронза")]
    [InlineData("χρυσός", "χαλκός")]
    [InlineData("ոսկի", "արծաթ", true)]
    public void OtherScriptsAreDrawn(string first, string second, bool needsInstalledFont = false)
    {
        if (needsInstalledFont && !SixLabors.Fonts.SystemFonts.TryGet("DejaVu Sans", out _))
        {
            Outside.Missing("needs the font DejaVu Sans");
        }

        Assert.Empty(Draw(first).Warnings);
        Assert.Equal(4, new[] { first, second, "??????", "" }.DistinctBy(Ink).Count());
    }

    [Fact]
    public void ACharacterThatNoFontHasIsSpelledOutWithAWarning()
    {
        // No character has been given this code point.
        Assert.Equal(Ink("é<U+7FF00>"), Ink("é\U0007FF00"));
        Assert.Equal("caption-spelled-out", Assert.Single(Draw("é\U0007FF00").Warnings).Code);
    }

    private static PanelGrid Draw(string caption)
    {
        var grid = new PanelGrid(1, 1, 160, 1, hasCaptions: true, hasAlpha: false);
        grid.Place(0, new Image(160, 1, hasAlpha: false), caption);
        return grid;
    }

    private static string Ink(string caption) =>
        string.Concat(Draw(caption).Image.Data.Select(pixel => (int)(9 * pixel.X)));
}
