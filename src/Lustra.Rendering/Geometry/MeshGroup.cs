namespace Lustra.Geometry;

/// <summary>A run of triangles, which lasts until the next begins.</summary>
/// <param name="FirstTriangle">Where it begins.</param>
/// <param name="Name">That of its object, if it has one.</param>
/// <param name="Material">The name of its material, if it has one.</param>
/// <param name="Paint">That material, in a built-in mesh.</param>
internal sealed record MeshGroup(
    int FirstTriangle,
    string? Name = null,
    string? Material = null,
    PlainPaint? Paint = null
);

/// <summary>glTF's three factors.</summary>
internal sealed record PlainPaint(Rgb Color, float Metallic, float Roughness);

/// <summary>One primitive of a glTF as one node shows it. The node is -1 for a mesh that none shows.</summary>
internal readonly record struct Slot(int Node, int Mesh, int Primitive);

/// <summary>What a glTF's materials read at a point: its two sets of coordinates, as stored, and its colour.</summary>
internal readonly record struct VertexPaint(Vector2 FirstUv, Vector2 SecondUv, Vector4 Color);

internal readonly record struct BoundingSphere(double X, double Y, double Z, double Radius);
