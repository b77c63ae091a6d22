using System.Text.Json.Nodes;
using Lustra.Export;
using Lustra.Imaging;
using Lustra.Products;
using Lustra.Rendering;

namespace Lustra.Tests.Products;

public abstract class ProductTest : ScratchTest
{
    protected const string Extension = "LUSTRA_materials_sphere_set";

    /// <summary>Shared, so that each is baked and fitted once.</summary>
    protected static readonly Material Red = Material.Load("lambert:albedo=0.8/0.1/0.1"),
        Blue = Material.Load("lambert:albedo=0.1/0.1/0.8");

    /// <summary>One lamp at the camera, so that a flat Lambert square shows its albedo.</summary>
    protected static readonly RenderSettings HeadOn = new()
    {
        Width = 32,
        Height = 32,
        FieldOfView = 0,
        Samples = 1,
        Lamps = [Lamp.Directional(0, 0, new(1))],
        IsTransparent = true,
    };

    protected static byte[] Glb(Product product) =>
        Exporter.Export(product, ExportTarget.Gltf).Files[1].Bytes.ToArray();

    protected static JsonObject Json(Product product) => TestModel.JsonOf(Glb(product));

    protected static Product Reopened(Product product) => Product.Load(new MemoryStream(Glb(product)), "again.glb");

    protected static Image Draw(Product product) => Renderer.Render(product, HeadOn);

    /// <summary>The errors of Khronos's validator.</summary>
    protected static string[] Errors(params string[] paths) =>
        Outside.Judge("validate-gltf.js", ["--errors", .. paths]).Split('\n', StringSplitOptions.RemoveEmptyEntries);
}
