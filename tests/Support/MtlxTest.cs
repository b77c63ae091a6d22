namespace Lustra.Tests.Support;

/// <summary>Writes MaterialX documents from short descriptions.</summary>
public abstract class MtlxTest : ScratchTest
{
    protected static readonly Vector3 Light = Directions.FromDegrees(35, 20),
        View = Directions.FromDegrees(50, 190);

    /// <summary>Each input is its name, its type, and then its value or else its attributes.</summary>
    protected static string Node(string category, string name, string type, params string[] inputs) =>
        $"""<{category} name="{name}" type="{type}">{string.Concat(inputs.Select(Input))}</{category}>""";

    protected static string Input(string text) =>
        text.Split(' ', 3) is [var name, var type, var rest]
            ? $"""<input name="{name}" type="{type}" {(rest.Contains('=') ? rest : $"value='{rest}'")} />"""
            : throw new ArgumentException(text);

    protected static string Surface(params string[] inputs) => Node("open_pbr_surface", "s", "surfaceshader", inputs);

    /// <summary>Shows its base colour alone.</summary>
    protected static string Matte(string color) => Surface("specular_weight float 0", $"base_color color3 {color}");

    protected static Rgb ColorOf(Brdf matte) => matte.Evaluate(Light, View) * MathF.PI;

    protected static void AssertAlike(Brdf expected, Brdf actual, double relative = 1e-3) =>
        Close.To(expected.Evaluate(Light, View), actual.Evaluate(Light, View), relative);

    protected string Document(string body, string attributes = "colorspace='lin_rec709'") =>
        Write("a.mtlx", $"<?xml version='1.0'?>\n<materialx version='1.39' {attributes}>\n{body}\n</materialx>");

    protected Brdf Read(string body, string attributes = "colorspace='lin_rec709'") =>
        Material.Load(Document(body, attributes)).Brdf;
}
