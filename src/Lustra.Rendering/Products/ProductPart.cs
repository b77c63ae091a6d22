namespace Lustra.Products;

/// <summary>Something in a model that can be given a material.</summary>
/// <param name="Name">
/// Its name in the file. One without a name is called as in <c>node-3</c>, and one whose name is taken by a part of
/// another kind as in <c>node:Cube</c>. Several of one kind and name are one part.
/// </param>
/// <param name="Kind"><c>material</c>, <c>node</c> or <c>mesh</c>. A node includes its children.</param>
/// <param name="Triangles">How many it has.</param>
/// <param name="Description">What it is made of, in words.</param>
/// <param name="Primitives">
/// What it covers, by glTF's indices of a node and of a primitive in that node's mesh. The node is -1 for a mesh that
/// none shows.
/// </param>
public sealed record ProductPart(
    string Name,
    string Kind,
    long Triangles,
    string Description,
    IReadOnlyList<(int Node, int Primitive)> Primitives
);
