using Lustra.Runtime.Shaders;

namespace Lustra.Export;

/// <summary>The files in Templates, with their SET_ fields filled in.</summary>
internal static class Template
{
    public static string Fill(string template, params (string Name, string Text)[] fields) =>
        ShaderText.Fill(typeof(Template).Assembly, template, fields);
}
