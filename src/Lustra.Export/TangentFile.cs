using Lustra.Runtime;
using Lustra.SphereSets;
using static Lustra.Runtime.Shaders.ShaderSource;

namespace Lustra.Export;

/// <summary>The functions that give an anisotropic set its tangent. An isotropic set gets nothing.</summary>
internal static class TangentFile
{
    public static ExportFile[] For(SphereSet set, ShaderLanguage language) =>
        set.IsIsotropic ? [] : [new($"tangent.{ExtensionOf(language)}", Tangent.In(language))];

    /// <summary>The normal and any tangent that a set's functions take, as a list of arguments.</summary>
    public static string Frame(SphereSet set, string before = "", string after = "") =>
        $"{before}normal{after}" + (set.IsIsotropic ? "" : $", {before}tangent{after}");

    /// <summary>The README's section.</summary>
    public static string Describe(SphereSet set, ShaderLanguage language) =>
        set.IsIsotropic ? "" : Template.Fill("tangent.md", ("EXTENSION", ExtensionOf(language)));
}
