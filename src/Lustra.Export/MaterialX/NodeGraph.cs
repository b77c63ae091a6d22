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
        Add(category, Describe(first).Type, ("in1", first), ("in2", second));

    public string ToXml()
    {
        XElement root = new("materialx", new XAttribute("version", "1.39"), new XAttribute("colorspace", "lin_rec709"));
        root.Add(nodes);
        return $"<?xml version=\"1.0\"?>\n{root}\n".ReplaceLineEndings("\n");
    }

    private static XElement Input(string name, object value)
    {
        var (type, text) = Describe(value);
        return new(
            "input",
            new XAttribute("name", name),
            new XAttribute("type", name == "file" ? "filename" : type),
            new XAttribute(value is XElement ? "nodename" : "value", text)
        );
    }

    private static (string Type, string Text) Describe(object value) =>
        value switch
        {
            XElement node => (node.Attribute("type")!.Value, node.Attribute("name")!.Value),
            float number => ("float", Floats(number)),
            int index => ("integer", $"{index}"),
            Rgb color => ("color3", Floats(color.R, color.G, color.B)),
            Vector2 pair => ("vector2", Floats(pair.X, pair.Y)),
            _ => ("string", (string)value),
        };
}
