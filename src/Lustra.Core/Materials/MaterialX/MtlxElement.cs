using System.Text.RegularExpressions;
using System.Xml;

namespace Lustra.Materials.MaterialX;

/// <summary>An element of a MaterialX document: a node, a graph, an input or an output.</summary>
internal sealed partial class MtlxElement
{
    private const int MaxBytes = 1 << 22,
        MaxElements = 1 << 16,
        MaxDepth = 16;

    private readonly InputFile file;
    private readonly int line;
    private readonly Dictionary<string, string> attributes = [];
    private readonly Dictionary<string, MtlxElement> named = [];

    private MtlxElement(InputFile file, XmlTextReader reader, MtlxElement? parent)
    {
        (this.file, line, Category, Parent) = (file, reader.LineNumber, reader.Name, parent);
        while (reader.MoveToNextAttribute())
        {
            attributes[reader.Name] = reader.Value;
        }

        parent?.Children.Add(this);
        parent?.named.TryAdd(Name, this);
    }

    /// <summary>Its tag, such as <c>image</c> or <c>input</c>.</summary>
    public string Category { get; }

    public MtlxElement? Parent { get; }

    public List<MtlxElement> Children { get; } = [];

    public string Name => this["name"] ?? "";

    public IEnumerable<MtlxElement> Inputs => Children.Where(child => child.Category == "input");

    /// <summary>How many numbers its type has; 0 if it is not numeric.</summary>
    public int Size =>
        this["type"] switch
        {
            "float" or "integer" or "boolean" => 1,
            "vector2" => 2,
            "vector3" or "color3" => 3,
            "vector4" or "color4" => 4,
            _ => 0,
        };

    public bool IsPort => Category is "input" or "output";

    public bool IsColor => this["type"] is "color3" or "color4";

    /// <summary>An attribute; null if it is missing or empty.</summary>
    public string? this[string attribute] =>
        attributes.GetValueOrDefault(attribute) is [_, ..] value ? value : null;

    /// <summary>Gives the root. No DTD is read, and so no entity is expanded or fetched.</summary>
    public static MtlxElement Parse(InputFile file)
    {
        if (file.Bytes.Length > MaxBytes)
        {
            throw file.Error(Code.TooLarge, "it passes the limit of 4 MiB for MaterialX. Export one material alone.");
        }

        // MaterialX's own writer leaves the brackets of these tokens bare, which XML forbids.
        string text = TileToken().Replace(TextDecoding.Decode(file.Bytes), "&lt;$1&gt;").TrimStart();
        using var reader = new XmlTextReader(new StringReader(text))
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            Namespaces = false,
        };
        try
        {
            return Read(file, reader);
        }
        catch (XmlException e)
        {
            throw text.Contains("<!DOCTYPE", StringComparison.Ordinal)
                ? file.Unsupported("a DOCTYPE", "Remove it.", e)
                : file.Damaged($"it is not valid XML ({Wording.Excerpt(e.Message, 160).TrimEnd('.')})", e);
        }
    }

    public MtlxElement? Child(string name) => named.GetValueOrDefault(name);

    /// <summary>An attribute of this element, or else of the nearest one around it that has it.</summary>
    public string? Inherited(string attribute) =>
        attributes.GetValueOrDefault(attribute) ?? Parent?.Inherited(attribute);

    public LustraException Error(Code code, Phrase problem) =>
        new(new Diagnostic(code, file.Path, problem) { Line = line });

    public override string ToString() =>
        IsPort
            ? $"the {Category} '{Wording.Excerpt(Name)}' of '{Wording.Excerpt(Parent?.Name ?? "")}'"
            : $"the {Wording.Excerpt(Category)} node '{Wording.Excerpt(Name)}'";

    private static MtlxElement Read(InputFile file, XmlTextReader reader)
    {
        var open = new MtlxElement[MaxDepth];
        for (int count = 0; reader.Read();)
        {
            if (reader is { NodeType: XmlNodeType.Element, Depth: var depth })
            {
                open[depth < MaxDepth && ++count <= MaxElements ? depth : throw TooLarge(file)] = new(
                    file,
                    reader,
                    depth == 0 ? null : open[depth - 1]
                );
            }
        }

        return open[0] is { Category: "materialx" } root ? root : throw file.Damaged("its root is not 'materialx'");
    }

    private static LustraException TooLarge(InputFile file) =>
        file.Error(
            Code.TooLarge,
            $"it passes the limit of {MaxElements} elements, nested {MaxDepth} deep. Export one material alone."
        );

    [GeneratedRegex("<(UDIM|UVTILE)>", RegexOptions.IgnoreCase)]
    private static partial Regex TileToken();
}
