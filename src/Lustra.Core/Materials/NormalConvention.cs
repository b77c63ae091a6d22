namespace Lustra.Materials;

/// <summary>Which way the green of a normal map points.</summary>
internal enum NormalConvention
{
    /// <summary>Up the image, as in glTF, Blender and Unity.</summary>
    Opengl,

    /// <summary>Down the image, as in Unreal.</summary>
    Directx,
}
