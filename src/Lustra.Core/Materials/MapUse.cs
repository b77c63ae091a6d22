namespace Lustra.Materials;

/// <summary>What an image in a folder of maps became.</summary>
/// <param name="Map">
/// <c>color</c>, <c>roughness</c>, <c>gloss</c>, <c>metallic</c>, <c>specular</c>, <c>specular-shape</c> or
/// <c>normal</c>.
/// </param>
/// <param name="File">Its path from the folder.</param>
/// <param name="Note">Its channel or its convention, in words; may be empty.</param>
public sealed record MapUse(string Map, string File, string Note);
