using Lustra.Runtime.Shaders;

namespace Lustra.Export;

/// <summary>The files of Templates, shaders/hosts and shaders/godot, with their fields filled in.</summary>
internal static class Template
{
    public static string Fill(string template, params (string Name, object Value)[] fields) =>
        TextTemplate.Fill(TextTemplate.Read(typeof(Template).Assembly, template), fields);
}
