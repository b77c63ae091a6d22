using Lustra.Analysis;
using Lustra.Geometry;
using Lustra.Imaging;
using Microsoft.AspNetCore.Http;

namespace Lustra.Cli.Viewer;

/// <summary>The shelf, and the meshes and environments on it.</summary>
internal sealed class SceneRoutes(Shelf shelf)
{
    public IResult Catalog() =>
        Results.Json(
            new
            {
                items = shelf.Items,
                definitions = ModelListing.Json(),
                maxUploadBytes = ViewerServer.MaxUploadBytes,
                errorRamp = ColorRamp.Stops.Select(JsonColor.From),
                fullError = ComparisonSheet.FullError,
            }
        );

    public IResult Mesh(string id)
    {
        Mesh mesh = shelf.Get<Mesh>(id);
        var buffers = IndexedMesh.From(mesh);
        return new Parcel(new { materialTriangles = Math.Min(mesh.FirstStandTriangle, mesh.TriangleCount) })
            .With("positions", buffers.Positions)
            .With("normals", buffers.Normals)
            .With("tangents", buffers.Tangents)
            .With("indices", buffers.Indices);
    }

    public IResult Environment(string id)
    {
        Image image = shelf.Get<Image>(id);
        return new Parcel(new { image.Width, image.Height }).With("pixels", image.Pixels);
    }
}
