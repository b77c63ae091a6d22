using System.Text.RegularExpressions;
using System.Xml.Linq;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Export.MaterialX;

/// <summary>
/// The nodes behind one MaterialX shader. An input is a number, a colour, a vector, text or another node.
/// </summary>
/// <param name="job">Says how the maps lie on a mesh.</param>
internal sealed partial class NodeGraph(ExportJob job)
{
    private readonly List<XElement> nodes = [];

    /// <summary>
    /// The words of a name, in the letters that MaterialX and USD both take. They go into the names of a shader's
    /// variables, and GLSL reserves any with two underscores in a row.
    /// </summary>
    public static string Identifier(string name) =>
        string.Join('_', Word().Matches(name[..Math.Min(name.Length, 60)])) is [_, ..] words ? words : "material";

    public XElement Add(string category, string type, params (string Name, object Value)[] inputs)
    {
        nodes.Add(Node(category, $"{category}{nodes.Count + 1}", type, inputs.Select(i => Input(i.Name, i.Value))));
        return nodes[^1];
    }

    /// <summary>A node with the inputs in1 and in2, of the first one's type.</summary>
    public XElement Combine(string category, object first, object second) =>
        Add(category, Describe(first).Type, ("in1", first), ("in2", second));

    public XElement Mix(object from, object to, object share) =>
        Add("mix", Describe(from).Type, ("bg", from), ("fg", to), ("mix", share));

    public XElement Channel(XElement vector, int index) => Add("extract", "float", ("in", vector), ("index", index));

    public XElement Read(SurfaceMap map, string type)
    {
        (string, object)[] placement = job.Sample?.Meters is { } meters
            ? [("realworldimagesize", meters), ("realworldtilesize", Vector2.One)]
            : [("uvtiling", map.Repeat * job.Scale)];
        XElement image = Add("tiledimage", type, [("file", $"{map.Name}.png"), .. placement]);
        image.Element("input")!.SetAttributeValue("colorspace", type == "color3" ? "srgb_texture" : null);
        return image;
    }

    /// <summary>The normals of a map, in the world's space.</summary>
    public XElement Normals(SurfaceMap map) => Add("normalmap", "vector3", ("in", Read(map, "vector3")));

    /// <summary>The mesh's own normal or tangent, or the direction of the view.</summary>
    public XElement World(string vector) => Add(vector, "vector3", ("space", "world"));

    /// <summary>Counter-clockwise from the mesh's own.</summary>
    public XElement TurnedTangent(float radians) => Turned(World("tangent"), World("normal"), radians);

    /// <summary>Counter-clockwise about a normal that is at right angles to it.</summary>
    public XElement Turned(XElement tangent, XElement normal, float radians)
    {
        XElement side = Combine("crossproduct", normal, tangent);
        return Combine(
            "add",
            Combine("multiply", tangent, MathF.Cos(radians)),
            Combine("multiply", side, MathF.Sin(radians))
        );
    }

    /// <summary>
    /// A document with one material. USD's reader connects a shader only to a named output, so all other nodes lie in a
    /// graph that has one for each input.
    /// </summary>
    public string ToXml(string identifier, string shader, IEnumerable<(string Name, object Value)> inputs)
    {
        XElement? lift = job.Sample?.Height is { } heights ? Combine("subtract", Read(heights, "float"), 0.5f) : null;

        // With the usual prefix NG_, a graph could take the name of one of the library's own.
        string material = $"M_{identifier}";
        XElement graph = new("nodegraph", new XAttribute("name", $"{material}_graph"), nodes);
        XElement Connected(string name, XElement node)
        {
            graph.Add(Port("output", $"{name}_output", node));
            XElement input = Node("input", name, Describe(node).Type, []);
            input.Add(new XAttribute("nodegraph", $"{material}_graph"), new XAttribute("output", $"{name}_output"));
            return input;
        }

        XElement surface = Node(
            shader,
            $"{material}_surface",
            "surfaceshader",
            inputs.Select(i => i.Value is XElement node ? Connected(i.Name, node) : Input(i.Name, i.Value))
        );
        XElement? displacement = lift is null
            ? null
            : Node(
                "displacement",
                $"{material}_displacement",
                "displacementshader",
                [Connected("displacement", lift), Input("scale", job.Sample!.DepthInUv)]
            );
        XElement[] shaders = displacement is null
            ? [Input("surfaceshader", surface)]
            : [Input("surfaceshader", surface), Input("displacementshader", displacement)];
        XElement root = new(
            "materialx",
            new XAttribute("version", "1.39"),
            new XAttribute("colorspace", "lin_rec709"),
            nodes.Count > 0 ? graph : null,
            surface,
            displacement,
            Node("surfacematerial", material, "material", shaders)
        );
        return $"<?xml version=\"1.0\"?>\n{root}\n".ReplaceLineEndings("\n");
    }

    [GeneratedRegex("[A-Za-z0-9]+")]
    private static partial Regex Word();

    private static XElement Node(string category, string name, string type, IEnumerable<XElement> inputs) =>
        new(category, new XAttribute("name", name), new XAttribute("type", type), inputs);

    private static XElement Input(string name, object value) => Port("input", name, value);

    private static XElement Port(string kind, string name, object value)
    {
        var (type, text) = Describe(value);
        XElement port = Node(kind, name, name == "file" ? "filename" : type, []);
        port.SetAttributeValue(value is XElement ? "nodename" : "value", text);
        return port;
    }

    private static (string Type, string Text) Describe(object value) =>
        value switch
        {
            XElement node => (node.Attribute("type")!.Value, node.Attribute("name")!.Value),
            float number => ("float", Floats(number)),
            int index => ("integer", $"{index}"),
            Rgb color => ("color3", Floats(color.R, color.G, color.B)),
            Vector2 pair => ("vector2", Floats(pair.X, pair.Y)),
            Vector3 vector => ("vector3", Floats(vector.X, vector.Y, vector.Z)),
            _ => ("string", (string)value),
        };
}
