using Lustra.Runtime;
using Lustra.Runtime.Shaders;
using Lustra.SphereSets;

namespace Lustra.Export;

/// <summary>The functions that give an anisotropic set its tangent. An isotropic set gets nothing.</summary>
internal static class TangentFile
{
    public static ExportFile[] For(SphereSet set, ShaderLanguage language) =>
        set.IsIsotropic
            ? []
            : [new($"tangent.{Extension(language)}", ShaderText.Translate(SetShader.TangentGlsl, language))];

    /// <summary>The README's section.</summary>
    public static string Describe(SphereSet set, ShaderLanguage language) =>
        set.IsIsotropic ? "" : Template.Fill("tangent.md", ("EXTENSION", Extension(language)));

    private static string Extension(ShaderLanguage language) => language.ToString().ToLowerInvariant();
}
