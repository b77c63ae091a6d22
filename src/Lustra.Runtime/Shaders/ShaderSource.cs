namespace Lustra.Runtime.Shaders;

/// <summary>Files of the repository's <c>shaders</c> folder, which the build embeds in every language.</summary>
/// <param name="files">Their names without the extension, in the order in which they are joined.</param>
/// <param name="fields">What fills them in. Only numbers go in, never a user's text.</param>
internal sealed class ShaderSource(string[] files, params (string Name, object Value)[] fields)
{
    /// <summary>The functions that give an anisotropic set its tangent.</summary>
    public static ShaderSource Tangent => new(["tangent"]);

    public static string ExtensionOf(ShaderLanguage language) =>
        language switch
        {
            ShaderLanguage.Glsl => "glsl",
            ShaderLanguage.Hlsl => "hlsl",
            ShaderLanguage.Wgsl => "wgsl",
            _ => throw new ArgumentOutOfRangeException(nameof(language)),
        };

    public string In(ShaderLanguage language) => In(ExtensionOf(language));

    public string In(string extension)
    {
        string Read(string file) => TextTemplate.Read(typeof(ShaderSource).Assembly, $"{file}.{extension}");
        return TextTemplate.Fill(string.Join('\n', files.Select(Read)), fields);
    }
}
