using Lustra.Export;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Products;
using Lustra.Tests.Support.Flat;
using Lustra.Tests.Web;

namespace Lustra.Tests.Godot;

/// <summary>A captured sample as material.tres, on a square metre with one unit of texture coordinates.</summary>
internal static class SampleCase
{
    private const int Side = 128;

    public static Case Of(GodotProject project)
    {
        string folder = SizedSample.Save(Directory.CreateTempSubdirectory("lustra-maps-").FullName, width: 0.5f);
        Material sample = Material.Load(folder);
        Vector2[] uvs = [new(0, 0), new(1, 0), new(1, 1), new(0, 1)];
        Vector3[] corners = [.. uvs.Select(uv => new Vector3(uv - new Vector2(0.5f), 0))];
        Product square = Product.FromMesh(Mesh.FromTriangles(corners, [0, 1, 2, 0, 2, 3], uvs: uvs)).AssignRest(sample);
        string scene = project.Add("square.glb", Exporter.Export(square, ExportTarget.Gltf).Files[1].Bytes.Span);
        ExportResult export = Exporter.Export(sample, ExportTarget.Godot);
        var probe = new ProductProbe(square, Side, null, 4);

        // A black map lies a whole depth under a white one.
        Shot Aslant(int level)
        {
            Pictures.PaintLevels(Path.Combine(folder, "even.png"), 4, 4, (_, _) => new(level));
            string material = $"{project.Add($"sample{level}", export)}/material.tres";
            project.Add($"sample{level}/height.png", File.ReadAllBytes(Path.Combine(folder, "even.png")));
            Vector3 forward = -Directions.FromDegrees(60, 0);
            return new Shot(scene, Side) { Material = material, Nodes = [Shot.Sun(Vector3.UnitZ)] }.From(
                (-forward, forward, Side: 0.5f, Radius: 1)
            );
        }

        Shot facing = new(scene, Side)
        {
            Material = $"{project.Add("sample", export)}/material.tres",
            Nodes = [Shot.Sun(probe.Light)],
        };
        Shot[] shots = [facing.From(probe.View()), Aslant(0), Aslant(1)];
        Directory.Delete(folder, recursive: true);
        return new(shots, frames =>
        {
            // The renderer has no parallax, which costs this slanted view a few decibels.
            SkyCases.AtLeast(30, probe.Score(probe.Trace(), frames[0]), "the sample");

            // Godot's parallax is the depth times the sine of the view's angle. The frame holds two copies.
            Close.To(SizedSample.Depth * Math.Sin(Math.PI / 3), Copies(frames[1]) - Copies(frames[2]), 0.1);
        });
    }

    // How far the wave of red has moved to the left.
    private static double Copies(Image frame) =>
        frame
            .Data.Select((pixel, i) => Complex.FromPolarCoordinates(pixel.X, 2 * Math.Tau * (i % Side) / Side))
            .Aggregate(Complex.Add)
            .Phase / Math.Tau;
}
