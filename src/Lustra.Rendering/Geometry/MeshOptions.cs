namespace Lustra.Geometry;

/// <summary>How a mesh file is read, as <c>Mesh.Load</c> describes it.</summary>
internal sealed record MeshOptions(bool IsZUp = false, float? CreaseAngle = null);

internal static class MeshOption
{
    public static OptionName CreaseAngle => OptionName.Of<Mesh>("creaseAngle");
}
