using System.Xml.Linq;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Export.MaterialX;

/// <summary>
/// The nodes of a MaterialX document. An input is a number, a colour, a vector, text or another node.
/// </summary>
internal sealed class NodeGraph
{
    private readonly List<XElement> nodes = [];

    public XElement Add(string category, string type, params (string Name, object Value)[] inputs)
    {
        XElement node = new(
            category,
            new XAttribute("name", $"{category}{nodes.Count + 1}"),
            new XAttribute("type", type),
            inputs.Select(input => Input(input.Name, input.Value))
        );
        nodes.Add(node);
        return node;
    }

    /// <summary>A node with the inputs in1 and in2, of the first one's type.</summary>
    public XElement Combine(string category, object first, object second) =>
        Add(category, TypeOf(first), ("in1", first), ("in2", second));

    public string ToXml() =>
        "<?xml version=\"1.0\"?>\n"
        + new XElement(
            "materialx",
            new XAttribute("version", "1.39"),
            new XAttribute("colorspace", "lin_rec709"),
            nodes
        )
            .ToString()
            .ReplaceLineEndings("\n")
        + "\n";

    private static XElement Input(string name, object value) =>
        new(
            "input",
            new XAttribute("name", name),
            new XAttribute("type", name == "file" ? "filename" : TypeOf(value)),
            value is XElement node
                ? new XAttribute("nodename", node.Attribute("name")!.Value)
                : new XAttribute(
                    "value",
                    value switch
                    {
                        float number => Floats(number),
                        int index => $"{index}",
                        Rgb color => Floats(color.R, color.G, color.B),
                        Vector2 pair => Floats(pair.X, pair.Y),
                        _ => value,
                    }
                )
        );

    private static string TypeOf(object value) =>
        value switch
        {
            XElement node => node.Attribute("type")!.Value,
            float => "float",
            int => "integer",
            Rgb => "color3",
            Vector2 => "vector2",
            _ => "string",
        };
}
