namespace Lustra.Geometry;

/// <summary>How a mesh file is read.</summary>
public sealed record MeshOptions
{
    /// <summary>Whether z is up in the file, as in most CAD programs. The mesh is then turned so that y is.</summary>
    public bool IsZUp { get; init; }

    /// <summary>
    /// From 0 to 180 degrees. If set, all normals are made anew, the file's own too: smooth across edges that turn by
    /// less than this.
    /// </summary>
    public float? CreaseAngle { get; init; }
}

/// <summary>The options that diagnostics name.</summary>
internal static class MeshOption
{
    public static OptionName CreaseAngle => OptionName.Of<MeshOptions>();
}
