namespace Lustra.Export.Pbr;

/// <summary>What a layered material can add to a base colour, a metallic share and a roughness.</summary>
internal enum PbrLayer
{
    Specular,
    Coat,
    Sheen,
    Film,
    Anisotropy,
}
