namespace Lustra.Runtime.Shaders;

/// <summary>A layout's shading functions, and how a program calls them.</summary>
/// <param name="glsl">Defines <c>lustraShade</c>.</param>
/// <param name="takesSpread">Whether that takes a last argument, which picks the mipmap.</param>
internal sealed class SetShader(string glsl, bool takesSpread)
{
    /// <summary>
    /// Defines <c>lustraUvTangent</c> and <c>lustraGrain</c>, which give an anisotropic set its tangent.
    /// </summary>
    public static string TangentGlsl => ShaderText.Fill("tangent.glsl");

    public string Glsl => glsl;

    public bool TakesSpread => takesSpread;
}
