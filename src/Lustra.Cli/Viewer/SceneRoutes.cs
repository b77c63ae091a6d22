using Lustra.Cli.Commands;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Reports;
using Microsoft.AspNetCore.Http;

namespace Lustra.Cli.Viewer;

/// <summary>The list of assets, and the meshes and environments among them.</summary>
internal sealed class SceneRoutes(AssetStore assets)
{
    public IResult Catalog() =>
        Results.Json(
            new
            {
                items = assets.Items,
                definitions = ModelListing.Json(),
                maxUploadBytes = ViewerServer.MaxUploadBytes,
                errorRamp = Comparison.ErrorColors.Select(JsonColor.From),
                fullError = Comparison.FullError,
            }
        );

    public IResult Mesh(string id)
    {
        // Coordinates that are made up for maps do not steer the grain of a material without maps.
        Mesh mesh = assets.Get<Mesh>(id);
        IndexedMesh buffers = mesh.WithUvs().ToIndexed();
        return new MultipartResult(new { buffers.MaterialTriangles })
            .With("positions", buffers.Positions)
            .With("normals", buffers.Normals)
            .With(
                "tangents",
                Array.ConvertAll(buffers.Tangents, tangent => mesh.HasTangents ? tangent.AsVector3() : default)
            )
            .With("mapTangents", buffers.Tangents)
            .With("uvs", buffers.Uvs)
            .With("indices", buffers.Indices);
    }

    public IResult Environment(string id)
    {
        Image image = assets.Get<Image>(id);
        return new MultipartResult(new { image.Width, image.Height }).With("pixels", image.Pixels.ToArray());
    }
}
