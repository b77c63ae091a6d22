using System.Text.Json.Nodes;
using Lustra.Export;
using Lustra.Export.Products;
using Lustra.Geometry;
using Lustra.Geometry.Readers.Gltf;
using Lustra.Products;

namespace Lustra.Tests.Support;

internal static class BallGlb
{
    /// <summary>The built-in sphere with its coordinates and tangents in one standard material, in Base64.</summary>
    public static string With(JsonObject material)
    {
        var glb = new GlbEditor(Product.FromMesh(Mesh.Load("sphere")).Model.With(uvs: true, tangents: true).Gltf);
        glb.Root["materials"]![0] = material;
        material["extensions"]?.AsObject().ToList().ForEach(extension => glb.Root.Declare(extension.Key));
        return Convert.ToBase64String(new ExportFile("ball.glb", glb.Finish()).Bytes.Span);
    }
}
