using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using Lustra.Export;
using Lustra.Imaging;
using Lustra.Measured;
using Lustra.Reports;
using Lustra.Runtime;
using Lustra.SphereSets;

namespace Lustra.Tests.Library;

/// <summary>Loading and saving without a path, with options, and with warnings as data.</summary>
public class StreamTests : ScratchTest
{
    private const string Vague = "theta_l,phi_l,theta_v,phi_v,value\n60,0,20,180,0.3";
    private static readonly Vector3 Light = Directions.FromDegrees(60, 0),
        View = Directions.FromDegrees(20, 180);

    public static TheoryData<string> WrittenFormats =>
        [.. MaterialFormat.All.Where(format => format.CanWrite).Select(format => format.Name)];

    [Theory]
    [MemberData(nameof(WrittenFormats))]
    [Trait(Tier.Name, Tier.Slow)]
    public void EveryWrittenFormatComesBackThroughAStreamThatCannotSeek(string name)
    {
        using var zipped = new MemoryStream();
        using (var gzip = new GZipStream(zipped, CompressionLevel.Fastest, leaveOpen: true))
        {
            Assert.Empty(
                Material
                    .Load("lambert:albedo=0.6/0.3/0.1")
                    .Save(gzip, MaterialFormat.All.Single(format => format.Name == name))
            );
        }

        zipped.Position = 0;
        using var unzipped = new GZipStream(zipped, CompressionMode.Decompress);
        Material read = Material.Load(unzipped, "paint");
        Assert.Equal((name == "json" ? "model" : name, "paint", true), (read.Kind, read.Name, unzipped.CanRead));
        Close.To(new Rgb(0.6f, 0.3f, 0.1f) / MathF.PI, read.Brdf.Evaluate(Light, View), 0.01);
    }

    [Fact]
    public void AStreamIsReadFromWhereItStands()
    {
        using var stream = new MemoryStream([1, 2, 3, .. StoredFiles.Read("classic-v1.ktx2")]) { Position = 3 };
        Assert.Equal(StoredFiles.Read("classic-v1.ktx2"), SphereSet.Load(stream).ToBytes());
        Assert.StartsWith(
            "rest: the file is empty",
            Assert.Throws<LustraException>(() => SphereSet.Load(stream, "rest")).Message
        );
    }

    [Fact]
    public void AMessageNamesTheOptionAndTheCommandItsFlag()
    {
        var refusal = Assert.Throws<LustraException>(() => Material.Load(Text(Vague)));
        Assert.Equal(["LoadOptions.CsvCosine"], refusal.Options);
        Assert.DoesNotContain("--", refusal.Message);
        Refuse("Say so with --csv-cosine included or --csv-cosine excluded.", "info", Write("a.csv", Vague));
        Refuse("/LoadOptions.CsvCosine: no such file", "info", PathTo("LoadOptions.CsvCosine"));
    }

    [Fact]
    public void HintsAndScaleReachTheValuesAndTheReadings()
    {
        Material material = Material.Load(
            Text(Vague),
            options: new() { CsvCosine = CosineFactor.Included, Scale = 0.25f }
        );
        Close.To(new Rgb(0.15f), material.Brdf.Evaluate(Light, View), 1e-3);
        Close.To(new Rgb(0.15f), Assert.Single(Plot.Create([material]).Series[0].Readings.Values), 1e-3);

        Material dim = Material.Load("mirror+lambert:albedo=0.4", new() { Scale = 0.5f });
        Close.To(new Rgb(0.7f), dim.Brdf.Albedo(View), 1e-3);
        Assert.Empty(dim.Warnings);
        Assert.Empty(Material.Load("skin", new() { Scale = 0.5f }).Warnings);
        Assert.Contains("scaled", Assert.Throws<LustraException>(() => dim.Save(PathTo("dim.json"))).Message);
        Assert.Equal(
            ["LoadOptions.Scale"],
            Assert.Throws<LustraException>(() => Material.Load("gold", new() { Scale = float.NaN })).Options
        );
    }

    [Fact]
    public void AStreamNamesOtherFilesOnlyWhereItIsAllowedTo()
    {
        string map = Pictures.Paint(PathTo("map.exr"), 2, 2, (_, _) => new(0.25f));
        string Json(string path) => new JsonObject { ["model"] = "lambert", ["albedo"] = path }.ToJsonString();
        Assert.Contains("was not opened", Assert.Throws<LustraException>(() => Material.Load(Text(Json(map)))).Message);
        Assert.Throws<LustraException>(() =>
            Material.Load(Text(Json("map.exr")), options: new() { Folder = Folder, AllowedFiles = [] })
        );

        Material allowed = Material.Load(Text(Json("map.exr")), options: new() { Folder = Folder });
        Assert.Equal([map], allowed.Files);
        Close.To(new Rgb(0.25f / MathF.PI), allowed.Brdf.Evaluate(Light, View), 1e-6);
    }

    [Fact]
    public void WhatABakeLosesIsData()
    {
        Material mapped = new Model("sum")
        {
            ["lobes"] = new[]
            {
                new Model("mirror") { ["weight"] = 0.1f },
                Model.Lambert(Image.FromPixels(1, 1, [new Rgb(0.5f)])),
            },
        }.Build();
        BakeResult baked = mapped.Bake(new() { MaxBytes = 4000 });
        Assert.Equal(
            ["maps-averaged", "mirror-blurred", "coarse-environment-table"],
            baked.Warnings.Select(warning => warning.Code).Take(3)
        );
        Assert.Equal(
            ["maps-averaged", "mirror-blurred"],
            mapped.Save(Stream.Null, MaterialFormat.Csv).Select(warning => warning.Code)
        );
        Assert.Equal(["BakeOptions.MaxBytes"], baked.Warnings[2].Options);
        Assert.Equal(
            ["SaveOptions.AverageAzimuth"],
            Assert.Throws<LustraException>(() => Material.Load("satin").Save(Stream.Null, MaterialFormat.Merl)).Options
        );
    }

    [Fact]
    public void AnExportInMemoryIsWhatTheFolderGets()
    {
        Material set = Material.Load(StoredFiles.PathOf("aligned-v1-lobes-v1.ktx2"));
        ExportResult export = Exporter.Export(set, ExportTarget.Hlsl);
        Succeed("export", set.Files[0], "--target", "hlsl", "-o", PathTo("out"));
        Assert.Equal(
            export.Files.Select(file => file.Name).Order(),
            Directory.GetFiles(PathTo("out")).Select(Path.GetFileName).Order()
        );
        Assert.All(export.Files, file =>
            Assert.Equal(File.ReadAllBytes(PathTo($"out/{file.Name}")), file.Bytes.ToArray())
        );
        Assert.Equal(
            StoredSet.Load(export["set.ktx2"].Bytes.Span).GetEnvironmentShader(ShaderLanguage.Hlsl),
            export["environment.hlsl"].ReadText()
        );

        Write("notes.txt", "mine");
        Assert.Throws<LustraException>(() => export.Save(Folder));
        Assert.Equal(
            ["ExportOptions.Size"],
            Assert.Throws<LustraException>(() => Exporter.Export(set, ExportTarget.Glsl, new() { Size = 64 })).Options
        );
    }

    private static MemoryStream Text(string text) => new(Encoding.UTF8.GetBytes(text));
}
