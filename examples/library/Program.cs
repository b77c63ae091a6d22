// The examples of docs/library.md, one after another. A test holds the two to the same text.
// Usage: dotnet run --project examples/library -- [MATERIAL] [FOLDER] [BALL PHOTOGRAPHS] [FLAT PHOTOGRAPHS]
using System.Numerics;
using Lustra;
using Lustra.Analysis;
using Lustra.Capture;
using Lustra.Capture.Flat;
using Lustra.Export;
using Lustra.Fabrication;
using Lustra.Fitting;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Materials;
using Lustra.Measured;
using Lustra.Numerics;
using Lustra.Products;
using Lustra.Reflectance;
using Lustra.Rendering;
using Lustra.Reports;
using Lustra.Runtime;
using Lustra.SphereSets;

string name = args is [var given, ..] ? (Path.Exists(given) ? Path.GetFullPath(given) : given) : "gold";
string? photographs = args.Length > 2 ? Path.GetFullPath(args[2]) : null;
string? flatPhotographs = args.Length > 3 ? Path.GetFullPath(args[3]) : null;
Environment.CurrentDirectory = Directory.CreateDirectory(args.ElementAtOrDefault(1) ?? "example-output").FullName;

// Load, bake and render
Material source = Material.Load(name);

BakeResult baked = source.Bake(new BakeOptions { AverageAzimuth = true });
baked.Set.Save("example.ktx2");
Console.WriteLine($"{baked.Set.FileBytes} bytes score {baked.Score:F1} dB");

var settings = new RenderSettings
{
    Width = 256,
    Height = 256,
    Mesh = Mesh.Load("knot"),
    Lamps = [Lamp.Directional(phi: 40, gamma: 135, new Rgb(1)), Lamp.Point(new(2, -1, 2), new Rgb(1, 2, 4))],
};
Renderer.Render(baked.Material, settings).Save("example.png");

// Evaluate and sample
Vector3 light = Directions.FromDegrees(theta: 30, phi: 180);
Vector3 view = Directions.FromDegrees(theta: 35, phi: 0);
Rgb f = source.Brdf.Evaluate(light, view);
BrdfSample sample = source.Brdf.Sample(view, new Vector2(0.3f, 0.6f));
Console.WriteLine($"f = {f}; a sample has pdf {sample.Pdf} and weight {sample.Weight}");

// Streams, options and warnings
using var table = new MemoryStream("theta_l,phi_l,theta_v,phi_v,value\n30,0,40,180,0.5"u8.ToArray());
var options = new LoadOptions { CsvCosine = CosineFactor.Excluded, Scale = 1 / MathF.PI };
Material measured = Material.Load(table, "sample.csv", options);

using var converted = new MemoryStream();
foreach (LustraWarning warning in Material.Load("mirror").Save(converted, MaterialFormat.Merl))
{
    Console.WriteLine($"{warning.Code}: {warning.Message}");
}

try
{
    Material.Load("satin").Bake(new BakeOptions { Layout = SphereSetLayout.Classic });
}
catch (LustraException e) when (e.Diagnostic.Kind == DiagnosticCode.NeedsIsotropy)
{
    Console.WriteLine($"{e.Message} The fix is {e.Options[0]}.");
    Console.WriteLine(e.Diagnostic.Replace(part => part is OptionName ? "the switch 'No grain'" : part).Message);
}

// Models
Material copper = Model.Ggx(f0: new Rgb(0.95f, 0.64f, 0.54f), alpha: 0.15f).Build();
Material glass = new Model("microfacet")
{
    ["distribution"] = new Model("beckmann") { ["alpha"] = 0.1f },
    ["fresnel"] = new Model("dielectric") { ["ior"] = 1.5f },
}.Build();
glass.Save("glass.json");

Material blue = new Model("finish")
{
    ["base"] = source,
    ["color"] = new Rgb(0.01f, 0.08f, 0.36f),
    ["coat"] = 1,
}.Build();
Console.WriteLine($"In blue, its albedo is {blue.Brdf.Albedo(Vector3.UnitZ)}");

foreach (ParameterDeclaration parameter in Model.Find("ward")!.Parameters)
{
    Console.WriteLine($"{parameter.Name} = {parameter.DefaultText} ({parameter.RangeText}): {parameter.Summary}");
}

// Your own BRDF
Brdf fuzzy = Brdf.FromFunction(
    (l, v) => new Rgb(0.2f, 0.05f, 0.3f) * ((2 - (l.Z * v.Z)) / MathF.PI),
    isIsotropic: true,
    sample: (_, u) => Directions.FromDegrees(180 * float.AcosPi(MathF.Sqrt(1 - u.Y)), 360 * u.X),
    pdf: (l, _) => l.Z / MathF.PI
);
Console.WriteLine($"It passes the checks: {BrdfCheck.Run(fuzzy).Passed}");

// Maps, meshes and environments from memory
Image stripes = Image.FromPixels(2, 1, [new Rgb(0.8f, 0.1f, 0.1f), new Rgb(0.1f, 0.1f, 0.8f)]);
Material painted = Model.Lambert(albedo: stripes).Build();
Rgb onTheLeft = painted.Brdf.At(new Vector2(0.25f, 0.5f)).Evaluate(light, view);

Mesh square = Mesh.FromTriangles(
    positions: [new(0, 0, 0), new(1, 0, 0), new(1, 1, 0), new(0, 1, 0)],
    indices: [0, 1, 2, 0, 2, 3],
    uvs: [new(0, 0), new(1, 0), new(1, 1), new(0, 1)]
);
EnvironmentMap overcast = EnvironmentMap.FromImage(Image.FromPixels(1, 2, [new Rgb(1), new Rgb(0.2f)]));
Image picture = Renderer.Render(
    painted,
    new()
    {
        Width = 64,
        Height = 64,
        Mesh = square,
        Environment = overcast,
    }
);
Span<Vector4> pixels = picture.Pixels;

Product headphones = Product.Load("headphones").Assign("cups", painted).Assign("cups", source, variant: "measured");
Console.WriteLine(string.Join(", ", headphones.Parts.Select(part => part.Name)));
Image shown = Renderer.Render(headphones.InVariant("measured"), new() { Width = 64, Height = 64 });
Exporter.Export(headphones, ExportTarget.Gltf).Save("product");

Console.WriteLine($"The left stripe has f = {onTheLeft}, and the middle pixel is {pixels[(32 * 64) + 32]}");

// Fit, compare and plot
using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
var progress = new Progress<double>(share => Console.Error.Write($"\r{share:P0} "));
FitResult fit = Fitter.Fit(source, new FitOptions { Model = "ward" }, progress, patience.Token);
fit.Material.Save("fit.json");

Comparison comparison = Comparison.Run(source, fit.Material);
comparison.DrawSheet().Save("sheet.png");
Plot.Create([source, fit.Material, copper, measured], new PlotOptions { IsLogarithmic = true }).Save("polar.svg");

// Capture
if (photographs is not null)
{
    CaptureResult capture = BallCapture.Run(photographs, new CaptureOptions { Albedo = new Rgb(0.5f) });
    capture.Set.Save("captured.ktx2");
    File.WriteAllText("report.html", CaptureReport.ToHtml(capture));
}

if (flatPhotographs is not null)
{
    FlatResult swatch = FlatCapture.Run(flatPhotographs, new FlatOptions { Size = 256, Tiles = true });
    swatch.Maps.Save("maps");
    File.WriteAllText("swatch.html", FlatReport.ToHtml(swatch));
}

// Design a surface
Rgb[] ring = [.. Enumerable.Range(0, 64 * 64).Select(i => new Rgb(IsOnRing(i % 64, i / 64) ? 1 : 0))];
Microgeometry tile = Microgeometry.Design(Image.FromPixels(64, 64, ring), new MicrogeometryOptions { Facets = 10 });
tile.Save("ring.stl");
Console.WriteLine($"{tile.Depth:F1} mm deep, with a correlation of {tile.Correlation:F2}");

static bool IsOnRing(int x, int y) => float.Hypot(x - 31.5f, y - 31.5f) is > 14 and < 18;

// Export
ExportResult export = Exporter.Export(baked.Material, ExportTarget.Glsl);
string fragment = export["example.frag"].ReadText();
export.Save("glsl");

Console.WriteLine($"The example program has {fragment.Length} characters.");

// In a game
StoredSet set = StoredSet.Load(File.ReadAllBytes("example.ktx2"));
PackedTexture texture = set.Texture;
ReadOnlySpan<uint> texels = texture.GetLevel(0);
string hlsl = set.GetShader(ShaderLanguage.Hlsl);
Vector3 value = set.Evaluate(light, view);

Console.WriteLine($"{set.Dimensions} in {4 * texels.Length} bytes, {hlsl.Length} characters of HLSL, f = {value}");
