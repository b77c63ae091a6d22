using System.Text.Json.Nodes;
using Lustra.Capture.Flat;
using Lustra.Capture.Flat.Solver;
using Lustra.Files;
using Lustra.Imaging;
using Lustra.Materials.Maps;
using Lustra.Tests.Support.Flat;
using SixLabors.ImageSharp.PixelFormats;
using Bitmap = SixLabors.ImageSharp.Image;

namespace Lustra.Tests.Capture.Flat;

public class ReliefTests : FlatTest
{
    private JsonNode Document => JsonNode.Parse(File.ReadAllText(Path.Combine(Maps, "sample.json")))!;

    [Fact]
    public void ASphericalCapGetsItsHeightsInMetres()
    {
        // Off the middle, so that a picture that is turned over fails.
        static double Cap(double x, double y) =>
            Math.Sqrt(Math.Max(0.16 - Math.Pow(x - 0.1, 2) - Math.Pow(y - 0.07, 2), 0.1));

        new FlatMaps(Reliefs.Grid(150, 111, Cap)) { Meters = new(0.2f, 0.148f) }.Save(Maps);
        Assert.Equal("m 0.2 0.148", $"{Document["unit"]} {Document["width"]} {Document["height"]}");
        Close.To(0.2 * (0.4 - Math.Sqrt(0.1)), (double)Document["depth"]!, 0.02);
        AssertHeights(150, 111, Cap, 0.2, tolerance: 0.02);

        // The bit depth and the colour type in the files' headers.
        Assert.Equal([16, 0], File.ReadAllBytes(Path.Combine(Maps, "height.png"))[24..26]);
        Assert.Equal([16, 2], File.ReadAllBytes(Path.Combine(Maps, "nor_gl.png"))[24..26]);
        Assert.Equal((0, 1), (Read("height.png").Min(), Read("height.png").Max()));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void SinesGetTheirHeightsInWidthsWithoutARealSize(bool tiles)
    {
        static double Waves(double x, double y) =>
            (0.02 * double.SinPi((4 * x) + (8 * y / 3))) + (0.01 * double.CosPi((16 * y / 3) + 0.3));

        new FlatMaps(Reliefs.Grid(128, 96, Waves)) { Tiles = tiles }.Save(Maps);
        Assert.Equal(("width 1", tiles), ($"{Document["unit"]} {Document["width"]}", (bool)Document["tiles"]!));
        AssertHeights(128, 96, Waves, 1, tolerance: 0.005);
    }

    [Fact]
    public void ATiltedPlaneIsLevelAndOpenAndItsNoiseIsShallow()
    {
        TexelGrid grid = Reliefs.Grid(61, 40, (x, y) => (0.3 * x) - (0.2 * y));
        new FlatMaps(grid).Save(Maps);
        Assert.Equal(0, (double)Document["depth"]!);
        Assert.All(Read("height.png"), level => Close.To(0.5, level, 1e-4));
        Assert.All(Read("ao.png"), level => Assert.Equal(1, level));

        var random = new Random(1);
        grid.Rasters[Texel.SlopeX] = grid.Rasters[Texel.SlopeX].Map(_ => 0.02f * (random.NextSingle() - 0.5f));
        new FlatMaps(grid).Save(Maps);
        Assert.InRange((double)Document["depth"]!, 1e-5, 1e-3);
        Assert.InRange(Read("ao.png").Min(), 0.995, 1);
    }

    [Theory]
    [InlineData(1.0, true)]
    [InlineData(0.5, false)]
    public void TheWallsOfVGroovesSeeTheSkyThatTheirRimsLeave(double slope, bool isAcross)
    {
        const int Side = 256;
        const double Half = 0.125;
        static double FromFloor(double at) => Math.Abs(Math.IEEERemainder(at, 2 * Half));
        var grid = Reliefs.Grid(Side, Side, (x, y) => slope * FromFloor(isAcross ? x : y));
        new FlatMaps(grid) { Tiles = true }.Save(Maps);
        foreach (var (i, level) in Read("ao.png").Index())
        {
            // A long wall that rises by an angle over a surface's plane leaves (1 + its cosine) / 2 of the light.
            double x = FromFloor(Reliefs.PlaceOf(i, Side, Side)[isAcross ? 0 : 1]),
                angle = Math.Atan(slope) + Math.Atan2(slope * (Half - x), Half + x);
            if (x is > 0.01 and < Half - 0.01)
            {
                Close.To((1 + Math.Cos(angle)) / 2, level, 0, 0.025, $"at {x}");
            }
        }
    }

    [Fact]
    public void TheFolderIsOneMaterialWithNoWarningAndFurtherFilesComeAndGo()
    {
        TexelGrid grid = Reliefs.Grid(16, 16, (x, y) => 0.1 * x * y);
        byte[] model = """{ "model": "normal-mapped", "normals": "../nor_gl.png" }"""u8.ToArray();
        (string, byte[])[] files = [("measured/material.json", model)];
        new FlatMaps(grid) { Meters = new(0.1f), Measured = (new(30, 1), files) }.Save(Maps);
        Assert.All([Maps, $"finish:base={Maps},coat=1", Path.Combine(Maps, "measured", "material.json")], name =>
        {
            Material material = Material.Load(name);
            Assert.Empty(material.Warnings);
            Assert.Equal(new Vector2(0.1f), material.Source.Sample!.Meters);
        });
        Assert.Equal(new Vector2(0.1f), new Model("finish") { ["base"] = Material.Load(Maps) }.Build().Meters);
        JsonNode found = Assert.Single(JsonNode.Parse(Succeed("info", Folder, "--json"))!["items"]!.AsArray())!;
        Assert.Equal((Maps, 0.1), ((string)found["input"]!, (double)found["sample"]!["width"]!));
        Assert.False(MaterialFormat.LooksLikeMaterial(Path.Combine(Maps, "sample.json")));
        Refuse("Name its folder", "info", Path.Combine(Maps, "sample.json"));

        new FlatMaps(grid).Save(Maps);
        Assert.False(Directory.Exists(Path.Combine(Maps, "measured")));
        Assert.Null(Material.Load(Maps).Source.Sample!.Meters);
        File.AppendAllText(Path.Combine(Maps, "sample.json"), " ");
        Assert.Contains("sample.json", Assert.Throws<LustraException>(() => FlatMaps.CheckWritable(Maps)).Message);
    }

    [Fact]
    public void AFolderOfFourMapsOpensAndIsCapturedOver()
    {
        byte[] png = BitmapWriter.ToPng<Rgb24>([new(128, 128, 255)], 1);
        new OutputFolder(Maps, "maps", new(), false, OptionName.Of<FlatMaps>("overwrite")).Save([
            .. FlatMaps.FileNames[..4].Select(name => (name, new ReadOnlyMemory<byte>[] { png })),
        ]);
        Assert.Null(Material.Load(Maps).Source.Sample);
        FlatMaps.CheckWritable(Maps);
        new FlatMaps(Reliefs.Grid(8, 8, (x, _) => x * x)).Save(Maps);
        Assert.Equal(6, Material.Load(Maps).Maps.Count);
    }

    [Fact]
    public void TheStoredDocumentOpensAndABadOneIsNamed()
    {
        new FlatMaps(Reliefs.Grid(8, 6, (x, _) => x * x)).Save(Maps);
        string stored = File.ReadAllText(StoredFiles.PathOf("sample-v1.json"));
        Write("maps/sample.json", stored);
        Assert.Equal(
            new SampleDocument(new(0.2f, 0.15f), 0.0018f, IsInMeters: true, Tiles: true)
            {
                HeldOut = new("05.jpg", 31.25, new(0.6f, 0, 0.8f), new(1.5f, 0, 2), IsPatches: false),
            },
            Material.Load(Maps).Source.Sample!.Document
        );
        Write("maps/sample.json", stored.Replace("Sample\": 1", "Sample\": 2"));
        Refuse("Update Lustra", "info", Maps);
        Write("maps/sample.json", stored.Replace("0.15", "-1"));
        Refuse("sample.json: its 'height'", "info", Maps);
    }

    private float[] Read(string name)
    {
        using var bitmap = Bitmap.Load<Rgb48>(Path.Combine(Maps, name));
        var levels = new Rgb48[bitmap.Width * bitmap.Height];
        bitmap.CopyPixelDataTo(levels);
        return Array.ConvertAll(levels, level => level.R / 65535f);
    }

    private void AssertHeights(int width, int height, Func<double, double, double> truth, double unit, double tolerance)
    {
        double depth = (double)Document["depth"]!;
        double[] errors =
        [
            .. from level in Read("height.png").Index()
            let place = Reliefs.PlaceOf(level.Index, width, height)
            select level.Item - (unit * truth(place.X, place.Y) / depth),
        ];
        Assert.InRange((errors.Max() - errors.Min()) / 2, 0, tolerance);
    }
}
