using System.Text.Json;
using Lustra.Cli.Commands;
using Lustra.Geometry;
using Lustra.Reports;
using Microsoft.AspNetCore.Http;

namespace Lustra.Cli.Viewer;

/// <summary>The list of assets, and the meshes and environments among them.</summary>
internal sealed class SceneRoutes(AssetStore assets)
{
    // Asset ids are valid for one run of the server only, so the page stores its edits under this key.
    private readonly string run = Guid.NewGuid().ToString("N");

    public IResult Catalog() =>
        MultipartResult.Plain(
            new()
            {
                ["run"] = run,
                ["items"] = JsonSerializer.SerializeToNode(assets.Items, ViewerJson.Default.AssetArray),
                ["definitions"] = ModelListing.Json(),
                ["maxUploadBytes"] = ViewerServer.MaxUploadBytes,
                ["errorRamp"] = Comparison.ErrorColors.ToJsonArray(JsonValues.Color),
                ["fullError"] = Comparison.FullError,
            }
        );

    public IResult Mesh(string id)
    {
        // Generated UVs serve only for maps. Their tangents must not orient an anisotropic material without maps.
        Mesh mesh = assets.Get<OpenedModel>(id).Shape;
        var buffers = mesh.WithUvs().ToIndexed();
        bool isSolid = IsSolid(buffers.Positions, buffers.Indices);
        Vector3[] grain = Array.ConvertAll(buffers.Tangents, along => mesh.HasTangents ? along.AsVector3() : default);
        return new MultipartResult(new() { ["materialTriangles"] = mesh.MaterialTriangles, ["isSolid"] = isSolid })
            .With("positions", buffers.Positions)
            .With("normals", buffers.Normals)
            .With("tangents", grain)
            .With("mapTangents", buffers.Tangents)
            .With("uvs", buffers.Uvs)
            .With("indices", buffers.Indices);
    }

    // Whether back faces can be culled: every edge has its reverse (by a sum of hashes), and the volume is positive.
    private static bool IsSolid(Vector3[] positions, int[] indices)
    {
        long unmatched = 0;
        double volume = 0;
        for (int i = 0; i < indices.Length; i += 3)
        {
            Vector3 a = positions[indices[i]],
                b = positions[indices[i + 1]],
                c = positions[indices[i + 2]];
            unmatched += Edge(a, b) + Edge(b, c) + Edge(c, a);
            volume += Vector3.Dot(a, Vector3.Cross(b, c));
        }

        return unmatched == 0 && volume > 0;

        static long Edge(Vector3 from, Vector3 to) => (long)HashCode.Combine(from, to) - HashCode.Combine(to, from);
    }

    public IResult Environment(string id)
    {
        Image image = assets.Get<Image>(id);
        return new MultipartResult(new() { ["width"] = image.Width, ["height"] = image.Height }).With(
            "pixels",
            image.Pixels.ToArray()
        );
    }
}
