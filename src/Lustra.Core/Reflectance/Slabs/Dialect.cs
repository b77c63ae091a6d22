namespace Lustra.Reflectance.Slabs;

/// <summary>Three layered materials that have the same layers, and differ in a few of their terms.</summary>
internal enum Dialect
{
    OpenPbr,

    /// <summary>Autodesk's, as MaterialX's graph has it.</summary>
    StandardSurface,
    Gltf,
}
