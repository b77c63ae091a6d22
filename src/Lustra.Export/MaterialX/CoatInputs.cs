using Lustra.Export.Maps;
using Lustra.Export.Pbr;
using Lustra.Reflectance.Parameters;

namespace Lustra.Export.MaterialX;

/// <summary>OpenPBR's inputs for a coat over glTF's maps.</summary>
internal static class CoatInputs
{
    /// <summary>None without a coat. <paramref name="read"/> makes the node that reads a map as a type.</summary>
    public static IEnumerable<(string, object)> Of(
        PbrSurface surface,
        NodeGraph graph,
        Func<NodeGraph, SurfaceMap, string, object> read
    )
    {
        if (surface.Coat is not { } coat)
        {
            yield break;
        }

        object? Map(string name, string type) =>
            Array.Find(surface.Maps, map => map.Name == name) is { } found ? read(graph, found, type) : null;
        object Number(string name, ScalarInput input) => Map(name, "float") ?? input.Mean;

        yield return ("coat_weight", Number(FinishMaps.Coat, coat.Weight));
        yield return ("coat_roughness", Number(FinishMaps.CoatRoughness, coat.Roughness));
        yield return ("coat_ior", PbrValues.PlainIor);

        // The maps are dark already, which also serves the programs that ignore this.
        yield return ("coat_darkening", 0f);
        if (Map(FinishMaps.CoatNormal, "vector3") is { } normals)
        {
            yield return ("geometry_coat_normal", graph.Add("normalmap", "vector3", ("in", normals)));
        }
    }
}
