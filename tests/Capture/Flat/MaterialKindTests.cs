using System.Text.Json.Nodes;
using Lustra.Tests.Support.Flat;

namespace Lustra.Tests.Capture.Flat;

/// <summary>The maps themselves are judged here, as a wrong material can predict its photographs well.</summary>
public class MaterialKindTests : FlatTest
{
    private static readonly Patch Paper = new(new(0.8f), 0, 0.8f, Vector3.UnitZ);

    public static TheoryData<string, double> Coins =>
        [.. Sweep.Over([("rti-9", 22.23), ("rti-10", 21.65)], ("rti-9", 22.23))];

    [Theory]
    [InlineData(0.6f, 0.6f, 0.62f, 1, 0.3f, 0.6f)]
    [InlineData(0.6f, 0.6f, 0.62f, 1, 0.5f, 0.6f)]
    [InlineData(0.02f, 0.02f, 0.02f, 0, 0.25f, 1)]
    [InlineData(0.5f, 0.02f, 0.01f, 0, 0.2f, 0.8f)]
    [Trait(Tier.Name, Tier.Slow)]
    public void SteelIsMetalAndGlossyPaintIsNot(float r, float g, float b, float metal, float roughness, float exposure)
    {
        Patch disc = new(new(r, g, b), metal, roughness, Vector3.UnitZ);
        Swatch swatch = Rippled(place => place.Length() < 0.33f ? disc : Paper);
        Capture(Rectified.SaveDome(swatch, Photos, 32, exposure));
        AssertMaps(swatch, new(Degrees: 2, Roughness: 0.2, Color: 0.3, WrongMetal: 0.01));
        Patch middle = Swatch.Read(Maps).At(new(0.1f, 0));
        Assert.Equal(metal, middle.Metallic, 1e-5);
        Close.To(roughness, middle.Roughness, 0, 0.05);
    }

    [Theory]
    [InlineData("yes", 0, 1)]
    [InlineData("no", 1, 0)]
    public void TheUserMayDecide(string word, float truth, float stated)
    {
        Swatch swatch = Rippled(_ => new(new(0.7f, 0.4f, 0.1f), truth, 0.35f, Vector3.UnitZ));
        Capture(Rectified.SaveDome(swatch, Photos, 16), "--metal", word);
        Assert.All(Map("metallic"), level => Assert.Equal(stated, level.X));
    }

    [Fact]
    public void AMatteReliefUnderOneRingOfLampsKeepsItsShadingInTheNormals()
    {
        var (json, _) = Capture(Outside.Data("cases/flat/ring-of-lamps"));
        Assert.All(Map("metallic"), level => Assert.Equal(0, level.X));
        Close.To(new Rgb(0.5f, 0.35f, 0.2f), MeanColor(_ => true), 0.05);
        Close.To(0.6, Map("roughness").Average(level => level.X), 0, 0.05);
        Close.To(10.5, Map("nor_gl").Average(level => double.RadiansToDegrees(Math.Acos((2 * level.Z) - 1))), 0.1);
        Assert.Equal(["metallic", "roughness"], UndeterminedIn(json));
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void PaintWithAStrongSheenIsNoMetal()
    {
        Capture(Outside.Data("cases/flat/paint-as-metal"));
        Assert.All(Map("metallic"), level => Assert.Equal(0, level.X));
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ACoinOnPaperWithASheenIsBright()
    {
        Capture(Outside.Data("cases/flat/black-coin"));
        Rgb coin = MeanColor(metallic => metallic == 1);
        Assert.InRange(coin.R, 0.54, 0.95);
        Close.To(new Rgb(0.9f, 0.7f, 0.35f) * (coin.R / 0.9f), coin, 0.05);
        Assert.InRange(MeanColor(metallic => metallic == 0).Min, 0.48, 0.9);
    }

    [Theory]
    [MemberData(nameof(Coins))]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void RealCoinsAreBrightMetalOnWhitePaper(string name, double scoreWithFreeMetalness)
    {
        var (json, _) = Capture(Outside.Data($"flat/{name}"));
        float[] metallic = [.. Map("metallic").Select(level => level.X)];
        Assert.InRange(metallic.Average(), 0.55, 0.75);
        Assert.InRange(metallic.Average(level => level is > 0 and < 1 ? 1 : 0), 0, 0.04);
        Assert.InRange(MeanColor(level => level == 1).Max, 0.3, 0.9);
        Assert.InRange(MeanColor(level => level == 0).Min, 0.65, 0.95);
        Assert.InRange((double)json["psnr"]!, scoreWithFreeMetalness - 0.5, 40);
        Assert.Contains("basecolor", UndeterminedIn(json));
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void MapsOfAnySizeAgreeWhenTheyAreShrunkAlike()
    {
        // A strip of clipped foil and paint, wider than the solver's working width.
        foreach (var (i, camera) in Rectified.Cameras.Index())
        {
            Vector3 at = camera / Rectified.Width;
            new Phone().Save(
                Path.Combine(Photos, $"{i}.png"),
                Picture.Draw(768, 96, place =>
                    Swatch.Tiles.Lit(place + new Vector2(0, 1 / 3f), at + (Vector3.UnitY / 3), at + (Vector3.UnitY / 3))
                )
            );
        }

        Rectified.SavePositions(Photos);
        Vector3[] Shrunk(string size)
        {
            Capture(Photos, "--width", "8", "--size", size, "--leave-out", "4");
            return [.. ((string[])["basecolor", "roughness", "metallic"]).SelectMany(map => Map(map, width: 48))];
        }

        Vector3[] small = Shrunk("48"),
            large = Shrunk("768");
        Assert.Contains(small, level => level == Vector3.One);
        Assert.All(small.Zip(large), pair =>
            Assert.InRange(Rgb.From(Vector3.Abs(pair.First - pair.Second).AsVector4()).Max, 0, 0.05)
        );
        Swatch strip = new(place => Swatch.Tiles.At(place + new Vector2(0, 1 / 3f)));
        AssertMaps(strip, new(Degrees: 1.5, Roughness: 0.08, Color: 0.25, WrongMetal: 0.02));
    }

    [Theory]
    [InlineData(0, -3, 3)]
    [InlineData(1, 10, 40)]
    public void TheMapsBeatAPlainTextureOnlyIfThereIsRelief(float relief, double least, double most)
    {
        Swatch swatch = Rippled(place => Paper with { Color = Swatch.Tiles.At(place).Color }, 2 * relief);
        var (json, _) = Capture(Rectified.SaveDome(swatch, Photos, 24));
        Assert.InRange((double)json["psnr"]! - (double)json["texturePsnr"]!, least, most);
    }

    [Theory]
    [InlineData(0.08, "--width", "8")]
    [InlineData(0.2032, "--width", "8", "--unit", "in")]
    public void TheUnitOfThePositionsFollowsFromTheCamerasHeight(double meters, params string[] flags)
    {
        var (json, warnings) = Capture(Rectified.SaveFlashes(Swatch.Tiles, Photos, 16), flags);
        Close.To(meters, (double)json["meters"]![0]!, 1e-4);
        Assert.Equal("", warnings);
    }

    private static Swatch Rippled(Func<Vector2, Patch> patch, float relief = 1) =>
        new(place =>
            patch(place) with
            {
                Normal = Vector3.Normalize(
                    new(new Vector2(MathF.Cos(14 * place.X), MathF.Sin(9 * place.Y)) * (0.1f * relief), 1)
                ),
            }
        );

    private static string[] UndeterminedIn(JsonNode json) =>
        [.. json["undetermined"]!.AsArray().Select(open => (string)open!["map"]!)];

    private Vector3[] Map(string name, int? width = null) =>
        Picture.Read(Path.Combine(Maps, $"{name}.png"), isSrgb: name == "basecolor").Shrunk(width).Pixels;

    private Rgb MeanColor(Func<float, bool> byMetallic)
    {
        Vector3[] some =
        [
            .. Map("basecolor")
                .Zip(Map("metallic"))
                .Where(pair => byMetallic(pair.Second.X))
                .Select(pair => pair.First),
        ];
        return Rgb.From((some.Aggregate(Vector3.Add) / some.Length).AsVector4());
    }
}
